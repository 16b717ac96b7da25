-- CreateSchema
CREATE SCHEMA IF NOT EXISTS "public";

-- CreateEnum
CREATE TYPE "Role" AS ENUM ('analyst', 'member', 'oversight', 'admin');

-- CreateEnum
CREATE TYPE "UploadStatus" AS ENUM ('reading', 'previewed', 'importing', 'imported');

-- CreateEnum
CREATE TYPE "RunStatus" AS ENUM ('queued', 'running', 'idle', 'waiting', 'held', 'suspended', 'stopped', 'ended');

-- CreateEnum
CREATE TYPE "AmendmentKind" AS ENUM ('include', 'exclude', 'cap', 'revoke');

-- CreateEnum
CREATE TYPE "ProposalKind" AS ENUM ('review', 'relevance', 'announcement', 'action', 'price_override', 'extraordinary', 'correction', 'disruption', 'resumption', 'termination', 'listing', 'rulebook');

-- CreateEnum
CREATE TYPE "ProposalStatus" AS ENUM ('draft', 'submitted', 'approved', 'rejected', 'withdrawn', 'published', 'in_effect');

-- CreateEnum
CREATE TYPE "Choice" AS ENUM ('approve', 'reject', 'recuse');

-- CreateTable
CREATE TABLE "Workspace" (
    "id" INTEGER NOT NULL DEFAULT 1,
    "secret" TEXT NOT NULL,
    "demo" BOOLEAN NOT NULL,
    "demoLoaded" BOOLEAN NOT NULL DEFAULT false,
    "administrator" TEXT,
    "logo" BYTEA,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Workspace_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "User" (
    "id" TEXT NOT NULL,
    "email" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "passwordHash" TEXT,
    "oidcSubject" TEXT,
    "active" BOOLEAN NOT NULL DEFAULT true,
    "sessionsFrom" TIMESTAMPTZ(3),
    "roles" "Role"[],
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "User_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Committee" (
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,

    CONSTRAINT "Committee_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Attempt" (
    "key" TEXT NOT NULL,
    "count" INTEGER NOT NULL,
    "since" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Attempt_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "Invitation" (
    "tokenHash" TEXT NOT NULL,
    "userId" TEXT,
    "email" TEXT,
    "roles" "Role"[],
    "committeeIds" TEXT[],
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,
    "usedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Invitation_pkey" PRIMARY KEY ("tokenHash")
);

-- CreateTable
CREATE TABLE "Import" (
    "id" INTEGER NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "actorName" TEXT NOT NULL,
    "source" TEXT NOT NULL,
    "proposalId" TEXT,
    "withdraws" INTEGER,
    "reason" TEXT,

    CONSTRAINT "Import_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ImportFile" (
    "importId" INTEGER NOT NULL,
    "number" INTEGER NOT NULL,
    "table" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "sha256" TEXT NOT NULL,
    "mapping" JSONB NOT NULL,
    "read" INTEGER NOT NULL,
    "stored" INTEGER NOT NULL,

    CONSTRAINT "ImportFile_pkey" PRIMARY KEY ("importId","number")
);

-- CreateTable
CREATE TABLE "StoredFile" (
    "sha256" TEXT NOT NULL,
    "piece" INTEGER NOT NULL,
    "bytes" BYTEA NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "StoredFile_pkey" PRIMARY KEY ("sha256","piece")
);

-- CreateTable
CREATE TABLE "Upload" (
    "id" TEXT NOT NULL,
    "authorId" TEXT NOT NULL,
    "status" "UploadStatus" NOT NULL DEFAULT 'reading',
    "revision" INTEGER NOT NULL DEFAULT 1,
    "files" JSONB NOT NULL,
    "preview" JSONB,
    "progress" JSONB,
    "message" TEXT,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Upload_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "SavedMapping" (
    "signature" TEXT NOT NULL,
    "mapping" JSONB NOT NULL,

    CONSTRAINT "SavedMapping_pkey" PRIMARY KEY ("signature")
);

-- CreateTable
CREATE TABLE "Acknowledgement" (
    "key" TEXT NOT NULL,
    "message" TEXT NOT NULL,
    "reason" TEXT NOT NULL,
    "authorName" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Acknowledgement_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "Price" (
    "securityId" TEXT NOT NULL,
    "day" DATE NOT NULL,
    "importId" INTEGER NOT NULL,
    "close" DECIMAL NOT NULL,
    "volume" DECIMAL NOT NULL,
    "file" SMALLINT NOT NULL,
    "row" INTEGER NOT NULL,

    CONSTRAINT "Price_pkey" PRIMARY KEY ("securityId","day","importId")
);

-- CreateTable
CREATE TABLE "MarketRow" (
    "table" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "importId" INTEGER NOT NULL,
    "file" SMALLINT NOT NULL DEFAULT 0,
    "row" INTEGER NOT NULL,
    "values" JSONB NOT NULL,

    CONSTRAINT "MarketRow_pkey" PRIMARY KEY ("table","key","importId","row")
);

-- CreateTable
CREATE TABLE "Document" (
    "id" SERIAL NOT NULL,
    "securityId" TEXT NOT NULL,
    "day" DATE NOT NULL,
    "title" TEXT NOT NULL,
    "text" TEXT NOT NULL,
    "sha256" TEXT NOT NULL,
    "original" BYTEA NOT NULL,
    "authorId" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Document_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Index" (
    "id" TEXT NOT NULL,
    "liveDate" DATE NOT NULL,
    "committeeId" TEXT NOT NULL,
    "private" BOOLEAN NOT NULL DEFAULT false,
    "identifiers" JSONB NOT NULL DEFAULT '[]',
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Index_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "RulebookVersion" (
    "indexId" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "effectiveFrom" DATE NOT NULL,
    "content" JSONB NOT NULL,
    "hash" TEXT NOT NULL,

    CONSTRAINT "RulebookVersion_pkey" PRIMARY KEY ("indexId","version")
);

-- CreateTable
CREATE TABLE "AnnualReview" (
    "id" SERIAL NOT NULL,
    "indexId" TEXT NOT NULL,
    "day" DATE NOT NULL,
    "rulebookVersion" INTEGER NOT NULL,
    "conclusion" TEXT NOT NULL,
    "authorName" TEXT NOT NULL,

    CONSTRAINT "AnnualReview_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "BackTest" (
    "id" TEXT NOT NULL,
    "indexId" TEXT,
    "yaml" TEXT NOT NULL,
    "families" JSONB NOT NULL,
    "done" INTEGER NOT NULL DEFAULT 0,
    "total" INTEGER NOT NULL DEFAULT 0,
    "result" JSONB,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "BackTest_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Run" (
    "indexId" TEXT NOT NULL,
    "status" "RunStatus" NOT NULL,
    "done" INTEGER NOT NULL DEFAULT 0,
    "total" INTEGER NOT NULL DEFAULT 0,
    "message" TEXT,
    "flags" JSONB NOT NULL DEFAULT '[]',
    "checkedVersion" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "Run_pkey" PRIMARY KEY ("indexId")
);

-- CreateTable
CREATE TABLE "Acceptance" (
    "id" SERIAL NOT NULL,
    "indexId" TEXT NOT NULL,
    "day" DATE NOT NULL,
    "keys" TEXT[],
    "messages" TEXT[],
    "reason" TEXT NOT NULL,
    "authorName" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Acceptance_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Quote" (
    "kind" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "value" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Quote_pkey" PRIMARY KEY ("kind","key")
);

-- CreateTable
CREATE TABLE "ApiKey" (
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "tokenHash" TEXT NOT NULL,
    "scopes" TEXT[],
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "revokedAt" TIMESTAMPTZ(3),

    CONSTRAINT "ApiKey_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Level" (
    "indexId" TEXT NOT NULL,
    "variant" TEXT NOT NULL,
    "day" DATE NOT NULL,
    "revision" INTEGER NOT NULL DEFAULT 1,
    "level" DECIMAL NOT NULL,
    "divisor" DECIMAL,
    "backTested" BOOLEAN NOT NULL,
    "reasons" JSONB NOT NULL,
    "marketVersion" INTEGER NOT NULL,
    "rulebookVersion" INTEGER NOT NULL,
    "publishedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Level_pkey" PRIMARY KEY ("indexId","variant","day","revision")
);

-- CreateTable
CREATE TABLE "Checkpoint" (
    "id" SERIAL NOT NULL,
    "indexId" TEXT NOT NULL,
    "day" DATE NOT NULL,
    "workingDay" DATE NOT NULL,
    "states" JSONB NOT NULL,
    "components" JSONB NOT NULL,
    "replacesFrom" DATE,

    CONSTRAINT "Checkpoint_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "BackTestedSelection" (
    "indexId" TEXT NOT NULL,
    "selectionDay" DATE NOT NULL,
    "plan" JSONB NOT NULL,
    "stages" JSONB NOT NULL,

    CONSTRAINT "BackTestedSelection_pkey" PRIMARY KEY ("indexId","selectionDay")
);

-- CreateTable
CREATE TABLE "Review" (
    "id" TEXT NOT NULL,
    "indexId" TEXT NOT NULL,
    "scheduledDay" DATE NOT NULL,
    "context" JSONB NOT NULL,
    "openedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Review_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Assessment" (
    "id" SERIAL NOT NULL,
    "reviewId" TEXT NOT NULL,
    "securityId" TEXT NOT NULL,
    "relevant" BOOLEAN NOT NULL,
    "category" TEXT,
    "reason" TEXT NOT NULL,
    "carriedOver" BOOLEAN NOT NULL,
    "evidenceHash" TEXT NOT NULL,
    "authorId" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Assessment_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Amendment" (
    "id" SERIAL NOT NULL,
    "reviewId" TEXT NOT NULL,
    "kind" "AmendmentKind" NOT NULL,
    "securityId" TEXT,
    "cap" TEXT,
    "reason" TEXT NOT NULL,
    "authorId" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Amendment_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Scenario" (
    "id" TEXT NOT NULL,
    "indexId" TEXT NOT NULL,
    "scheduledDay" DATE NOT NULL,
    "name" TEXT NOT NULL,
    "changes" JSONB NOT NULL,
    "authorId" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Scenario_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Proposal" (
    "id" TEXT NOT NULL,
    "kind" "ProposalKind" NOT NULL,
    "status" "ProposalStatus" NOT NULL DEFAULT 'draft',
    "title" TEXT NOT NULL,
    "indexId" TEXT,
    "day" DATE,
    "reviewId" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Proposal_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Submission" (
    "id" TEXT NOT NULL,
    "proposalId" TEXT NOT NULL,
    "number" INTEGER NOT NULL,
    "hash" TEXT NOT NULL,
    "content" JSONB NOT NULL,
    "inputs" JSONB NOT NULL,
    "rulebookHash" TEXT,
    "marketVersion" INTEGER NOT NULL,
    "policy" JSONB NOT NULL,
    "note" TEXT,
    "authorId" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Submission_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Vote" (
    "submissionId" TEXT NOT NULL,
    "voterId" TEXT NOT NULL,
    "choice" "Choice" NOT NULL,
    "reason" TEXT,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Vote_pkey" PRIMARY KEY ("submissionId","voterId")
);

-- CreateTable
CREATE TABLE "Comment" (
    "id" SERIAL NOT NULL,
    "proposalId" TEXT NOT NULL,
    "text" TEXT NOT NULL,
    "authorId" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Comment_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Announcement" (
    "slug" TEXT NOT NULL,
    "proposalId" TEXT NOT NULL,
    "decisionId" TEXT,
    "facts" JSONB NOT NULL,
    "draftTexts" JSONB NOT NULL,

    CONSTRAINT "Announcement_pkey" PRIMARY KEY ("slug")
);

-- CreateTable
CREATE TABLE "Schedule" (
    "slug" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "zone" TEXT NOT NULL,
    "authorName" TEXT NOT NULL,

    CONSTRAINT "Schedule_pkey" PRIMARY KEY ("slug")
);

-- CreateTable
CREATE TABLE "Publication" (
    "slug" TEXT NOT NULL,
    "indexId" TEXT,
    "kind" TEXT NOT NULL,
    "effectiveDay" DATE NOT NULL,
    "closeDay" DATE,
    "restricted" BOOLEAN NOT NULL,
    "issuer" TEXT NOT NULL,
    "texts" JSONB NOT NULL,
    "facts" JSONB NOT NULL,
    "words" TEXT NOT NULL,
    "supersedes" TEXT,
    "chainNumber" INTEGER NOT NULL,
    "chainHead" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Publication_pkey" PRIMARY KEY ("slug")
);

-- CreateTable
CREATE TABLE "AuditEntry" (
    "number" INTEGER NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "actorId" TEXT,
    "actorName" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "indexId" TEXT,
    "summary" TEXT NOT NULL,
    "reason" TEXT,
    "details" JSONB NOT NULL,
    "previousHash" TEXT NOT NULL,
    "hash" TEXT NOT NULL,

    CONSTRAINT "AuditEntry_pkey" PRIMARY KEY ("number")
);

-- CreateTable
CREATE TABLE "_CommitteeToUser" (
    "A" TEXT NOT NULL,
    "B" TEXT NOT NULL,

    CONSTRAINT "_CommitteeToUser_AB_pkey" PRIMARY KEY ("A","B")
);

-- CreateIndex
CREATE UNIQUE INDEX "User_email_key" ON "User"("email");

-- CreateIndex
CREATE UNIQUE INDEX "User_oidcSubject_key" ON "User"("oidcSubject");

-- CreateIndex
CREATE UNIQUE INDEX "Committee_name_key" ON "Committee"("name");

-- CreateIndex
CREATE UNIQUE INDEX "Import_withdraws_key" ON "Import"("withdraws");

-- CreateIndex
CREATE INDEX "Price_importId_idx" ON "Price" USING BRIN ("importId");

-- CreateIndex
CREATE INDEX "MarketRow_importId_idx" ON "MarketRow"("importId");

-- CreateIndex
CREATE UNIQUE INDEX "Document_securityId_sha256_key" ON "Document"("securityId", "sha256");

-- CreateIndex
CREATE INDEX "AnnualReview_indexId_idx" ON "AnnualReview"("indexId");

-- CreateIndex
CREATE INDEX "Acceptance_indexId_idx" ON "Acceptance"("indexId");

-- CreateIndex
CREATE UNIQUE INDEX "ApiKey_tokenHash_key" ON "ApiKey"("tokenHash");

-- CreateIndex
CREATE INDEX "Checkpoint_indexId_id_idx" ON "Checkpoint"("indexId", "id");

-- CreateIndex
CREATE UNIQUE INDEX "Review_indexId_scheduledDay_key" ON "Review"("indexId", "scheduledDay");

-- CreateIndex
CREATE INDEX "Assessment_reviewId_idx" ON "Assessment"("reviewId");

-- CreateIndex
CREATE INDEX "Amendment_reviewId_idx" ON "Amendment"("reviewId");

-- CreateIndex
CREATE INDEX "Proposal_indexId_status_idx" ON "Proposal"("indexId", "status");

-- CreateIndex
CREATE UNIQUE INDEX "Proposal_reviewId_kind_key" ON "Proposal"("reviewId", "kind");

-- CreateIndex
CREATE UNIQUE INDEX "Submission_hash_key" ON "Submission"("hash");

-- CreateIndex
CREATE UNIQUE INDEX "Submission_proposalId_number_key" ON "Submission"("proposalId", "number");

-- CreateIndex
CREATE INDEX "Comment_proposalId_idx" ON "Comment"("proposalId");

-- CreateIndex
CREATE UNIQUE INDEX "Announcement_proposalId_key" ON "Announcement"("proposalId");

-- CreateIndex
CREATE UNIQUE INDEX "Publication_supersedes_key" ON "Publication"("supersedes");

-- CreateIndex
CREATE UNIQUE INDEX "Publication_chainNumber_key" ON "Publication"("chainNumber");

-- CreateIndex
CREATE INDEX "Publication_indexId_idx" ON "Publication"("indexId");

-- CreateIndex
CREATE UNIQUE INDEX "AuditEntry_hash_key" ON "AuditEntry"("hash");

-- CreateIndex
CREATE INDEX "AuditEntry_indexId_number_idx" ON "AuditEntry"("indexId", "number");

-- CreateIndex
CREATE INDEX "_CommitteeToUser_B_index" ON "_CommitteeToUser"("B");

-- AddForeignKey
ALTER TABLE "ImportFile" ADD CONSTRAINT "ImportFile_importId_fkey" FOREIGN KEY ("importId") REFERENCES "Import"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "MarketRow" ADD CONSTRAINT "MarketRow_importId_fkey" FOREIGN KEY ("importId") REFERENCES "Import"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Document" ADD CONSTRAINT "Document_authorId_fkey" FOREIGN KEY ("authorId") REFERENCES "User"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Index" ADD CONSTRAINT "Index_committeeId_fkey" FOREIGN KEY ("committeeId") REFERENCES "Committee"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "RulebookVersion" ADD CONSTRAINT "RulebookVersion_indexId_fkey" FOREIGN KEY ("indexId") REFERENCES "Index"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Run" ADD CONSTRAINT "Run_indexId_fkey" FOREIGN KEY ("indexId") REFERENCES "Index"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Level" ADD CONSTRAINT "Level_indexId_fkey" FOREIGN KEY ("indexId") REFERENCES "Index"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Checkpoint" ADD CONSTRAINT "Checkpoint_indexId_fkey" FOREIGN KEY ("indexId") REFERENCES "Index"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "BackTestedSelection" ADD CONSTRAINT "BackTestedSelection_indexId_fkey" FOREIGN KEY ("indexId") REFERENCES "Index"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Review" ADD CONSTRAINT "Review_indexId_fkey" FOREIGN KEY ("indexId") REFERENCES "Index"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Assessment" ADD CONSTRAINT "Assessment_reviewId_fkey" FOREIGN KEY ("reviewId") REFERENCES "Review"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Assessment" ADD CONSTRAINT "Assessment_authorId_fkey" FOREIGN KEY ("authorId") REFERENCES "User"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Amendment" ADD CONSTRAINT "Amendment_reviewId_fkey" FOREIGN KEY ("reviewId") REFERENCES "Review"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Amendment" ADD CONSTRAINT "Amendment_authorId_fkey" FOREIGN KEY ("authorId") REFERENCES "User"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Scenario" ADD CONSTRAINT "Scenario_indexId_fkey" FOREIGN KEY ("indexId") REFERENCES "Index"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Scenario" ADD CONSTRAINT "Scenario_authorId_fkey" FOREIGN KEY ("authorId") REFERENCES "User"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Proposal" ADD CONSTRAINT "Proposal_indexId_fkey" FOREIGN KEY ("indexId") REFERENCES "Index"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Proposal" ADD CONSTRAINT "Proposal_reviewId_fkey" FOREIGN KEY ("reviewId") REFERENCES "Review"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Submission" ADD CONSTRAINT "Submission_proposalId_fkey" FOREIGN KEY ("proposalId") REFERENCES "Proposal"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Submission" ADD CONSTRAINT "Submission_authorId_fkey" FOREIGN KEY ("authorId") REFERENCES "User"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Vote" ADD CONSTRAINT "Vote_submissionId_fkey" FOREIGN KEY ("submissionId") REFERENCES "Submission"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Vote" ADD CONSTRAINT "Vote_voterId_fkey" FOREIGN KEY ("voterId") REFERENCES "User"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Comment" ADD CONSTRAINT "Comment_proposalId_fkey" FOREIGN KEY ("proposalId") REFERENCES "Proposal"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Comment" ADD CONSTRAINT "Comment_authorId_fkey" FOREIGN KEY ("authorId") REFERENCES "User"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Announcement" ADD CONSTRAINT "Announcement_proposalId_fkey" FOREIGN KEY ("proposalId") REFERENCES "Proposal"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Announcement" ADD CONSTRAINT "Announcement_decisionId_fkey" FOREIGN KEY ("decisionId") REFERENCES "Proposal"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Schedule" ADD CONSTRAINT "Schedule_slug_fkey" FOREIGN KEY ("slug") REFERENCES "Announcement"("slug") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Publication" ADD CONSTRAINT "Publication_slug_fkey" FOREIGN KEY ("slug") REFERENCES "Announcement"("slug") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Publication" ADD CONSTRAINT "Publication_indexId_fkey" FOREIGN KEY ("indexId") REFERENCES "Index"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "_CommitteeToUser" ADD CONSTRAINT "_CommitteeToUser_A_fkey" FOREIGN KEY ("A") REFERENCES "Committee"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "_CommitteeToUser" ADD CONSTRAINT "_CommitteeToUser_B_fkey" FOREIGN KEY ("B") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Workspace" ADD CONSTRAINT "Workspace_only_one" CHECK ("id" = 1);

-- Quotes come too fast to log, and the feed soon replaces any that a crash loses.
ALTER TABLE "Quote" SET UNLOGGED;
ALTER TABLE "Quote" SET (fillfactor = 30);

-- The record is only ever added to, whoever asks.
CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION 'Rows of % cannot be updated or deleted', TG_TABLE_NAME USING ERRCODE = 'restrict_violation';
END $$;

DO $$
DECLARE name text;
BEGIN
  FOREACH name IN ARRAY ARRAY[
    'AuditEntry', 'Import', 'ImportFile', 'Price', 'MarketRow', 'Document', 'RulebookVersion', 'Level', 'Checkpoint',
    'BackTestedSelection', 'Review', 'Assessment', 'Amendment', 'Submission', 'Vote', 'Comment', 'Announcement',
    'Publication', 'Acceptance', 'Acknowledgement', 'AnnualReview'
  ] LOOP
    EXECUTE format(
      'CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON %I FOR EACH STATEMENT EXECUTE FUNCTION refuse_change()',
      name
    );
  END LOOP;
END $$;
