-- A kind of proposal is a name, so that a new one needs no migration.
ALTER TABLE "Proposal" ALTER COLUMN "kind" TYPE TEXT;
DROP TYPE "ProposalKind";

-- Every level so far was made by the first edition of the calculation.
ALTER TABLE "Level" ADD COLUMN "edition" INTEGER NOT NULL DEFAULT 1;
