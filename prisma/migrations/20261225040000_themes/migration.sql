ALTER TABLE "Review" ADD COLUMN "themeVersion" INTEGER;

ALTER TABLE "Assessment" ALTER COLUMN "reviewId" DROP NOT NULL,
    ADD COLUMN "theme" TEXT,
    ADD COLUMN "exposure" JSONB,
    ADD CONSTRAINT "Assessment_place" CHECK (("reviewId" IS NULL) <> ("theme" IS NULL));

CREATE INDEX "Assessment_theme_idx" ON "Assessment"("theme");
