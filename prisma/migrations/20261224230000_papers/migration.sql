ALTER TABLE "Workspace" ADD COLUMN "contact" TEXT, ADD COLUMN "legal" TEXT;

ALTER TABLE "Proposal" ADD COLUMN "fileHash" TEXT;

ALTER TABLE "Comment" ADD COLUMN "securityId" TEXT, ADD COLUMN "askedId" TEXT, ADD COLUMN "answersId" INTEGER;

CREATE INDEX "Comment_askedId_idx" ON "Comment"("askedId");

ALTER TABLE "Comment" ADD CONSTRAINT "Comment_askedId_fkey" FOREIGN KEY ("askedId") REFERENCES "User"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "Comment" ADD CONSTRAINT "Comment_answersId_fkey" FOREIGN KEY ("answersId") REFERENCES "Comment"("id") ON DELETE SET NULL ON UPDATE CASCADE;
