ALTER TYPE "ProposalStatus" ADD VALUE 'lapsed';

ALTER TABLE "Import" ADD COLUMN "restores" INTEGER;

ALTER TABLE "Run" ADD COLUMN "checkedEdition" INTEGER NOT NULL DEFAULT 1,
ADD COLUMN "doubts" JSONB NOT NULL DEFAULT '[]';

CREATE TABLE "WithdrawnLevel" (
    "indexId" TEXT NOT NULL,
    "day" DATE NOT NULL,
    "revision" INTEGER NOT NULL,

    CONSTRAINT "WithdrawnLevel_pkey" PRIMARY KEY ("indexId","day","revision")
);

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON "WithdrawnLevel"
FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();

-- A demo's clock starts where its levels have got to.
ALTER TABLE "Workspace" ADD COLUMN "today" DATE;
UPDATE "Workspace" SET "today" = greatest(("createdAt" AT TIME ZONE 'UTC')::date, (SELECT max("day") FROM "Level")) WHERE "demo";
