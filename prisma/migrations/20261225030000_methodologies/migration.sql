ALTER TABLE "Amendment" ADD COLUMN "entry" TEXT;

ALTER TABLE "BackTest" ADD COLUMN "series" TEXT;

CREATE TABLE "Draft" (
    "id" TEXT NOT NULL,
    "authorId" TEXT NOT NULL,
    "indexId" TEXT,
    "basedOn" INTEGER,
    "yaml" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Draft_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "Draft_authorId_idx" ON "Draft"("authorId");
