ALTER TABLE "ImportFile" ADD COLUMN "sheet" TEXT, ADD COLUMN "downloads" JSONB;

ALTER TABLE "SavedMapping" ADD COLUMN "titles" TEXT[] DEFAULT ARRAY[]::TEXT[], ADD COLUMN "fileName" TEXT;
