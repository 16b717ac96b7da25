ALTER TYPE "ProposalStatus" ADD VALUE 'revoked';
ALTER TYPE "ProposalStatus" ADD VALUE 'superseded';

-- A review and its sign-off are one matter, and an announcement belongs to that of its decision.
ALTER TABLE "Proposal" ADD COLUMN "matterId" TEXT, ADD COLUMN "revokesId" TEXT;
UPDATE "Proposal" SET "matterId" = coalesce("reviewId", "id");
UPDATE "Proposal" AS own SET "matterId" = decision."matterId"
FROM "Announcement" AS a JOIN "Proposal" AS decision ON decision."id" = a."decisionId"
WHERE a."proposalId" = own."id";
ALTER TABLE "Proposal" ALTER COLUMN "matterId" SET NOT NULL;
CREATE INDEX "Proposal_matterId_idx" ON "Proposal"("matterId");

ALTER TABLE "Publication" ADD COLUMN "overtakes" TEXT[] DEFAULT ARRAY[]::TEXT[];

-- A file can be attached again once it is withdrawn.
DROP INDEX "Document_securityId_sha256_key";
CREATE INDEX "Document_securityId_idx" ON "Document"("securityId");

CREATE TABLE "DocumentWithdrawal" (
    "documentId" INTEGER NOT NULL,
    "reason" TEXT NOT NULL,
    "authorName" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "DocumentWithdrawal_pkey" PRIMARY KEY ("documentId")
);

ALTER TABLE "DocumentWithdrawal" ADD CONSTRAINT "DocumentWithdrawal_documentId_fkey" FOREIGN KEY ("documentId")
REFERENCES "Document"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON "DocumentWithdrawal"
FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();

-- A draft was written from the latest version that there was when it was back-tested.
ALTER TABLE "BackTest" ADD COLUMN "basedOn" INTEGER;
UPDATE "BackTest" AS own SET "basedOn" = 1 + (
    SELECT count(*) FROM "AuditEntry" WHERE "indexId" = own."indexId" AND "action" = 'rulebook.version' AND "at" <= own."at"
) WHERE "indexId" IS NOT NULL;

-- Of several people with one name, all but the first are shown with their address.
UPDATE "User" AS own SET "name" = "name" || ' (' || "email" || ')' WHERE EXISTS (
    SELECT FROM "User" WHERE lower("name") = lower(own."name") AND ("createdAt", "id") < (own."createdAt", own."id")
);
