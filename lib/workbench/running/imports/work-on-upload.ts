import { InputError } from '../../../files/input-error';
import { readFiles, refuseFaulty, type FileReading, type GivenFile } from '../../../files/read-files';
import { plural } from '../../../wording/format';
import { db, dbOutside, fromJson, toJson } from '../../base/db';
import { forbidden, isExpected, notFound } from '../../base/errors';
import { heavy, HEAVY_BYTES } from '../../base/heavy';
import { Prisma } from '../../generated/client';
import { findPerson } from '../../people/find-people';
import { loadMarket } from '../../record/market/load-market';
import type { StoredMarket } from '../../record/market/market-state';
import { storedBytes, storedFile } from '../../record/market/stored-files';
import { importEffects } from './import-effects';
import { importMarket } from './import-market';
import { checkedPlan } from './import-rules';
import { countsOf, plannedDelta, storedRows, type PlannedTable } from './plan-import';
import { storedMapping, type UploadPreview } from './stored-upload';
import { getUpload, signatureOf, type UploadView } from './uploads';

async function filesOf({ files }: UploadView): Promise<GivenFile[]> {
  const given: GivenFile[] = [];
  for (const { name, sha256, mapping } of files) {
    const bytes = await storedFile(sha256);
    if (!bytes) throw notFound(`${name} did not arrive whole. Upload it again.`);
    given.push({ name, bytes, mapping });
  }
  return given;
}

/** Reads the files, and again where a mapping was saved for a header among them. */
async function readWithSaved(files: readonly GivenFile[], stored: StoredMarket): Promise<FileReading[]> {
  const saved = new Map(
    (await db().savedMapping.findMany()).map(({ signature, mapping }) => [signature, fromJson(storedMapping, mapping)]),
  );
  const readings = await readFiles(files, {}, stored.market.data);
  const mapped = readings.map(({ file, detected }) => ({
    ...file,
    mapping: file.mapping ?? saved.get(signatureOf(detected.titles)),
  }));
  return mapped.some(({ mapping }, i) => mapping !== files[i].mapping)
    ? readFiles(mapped, {}, stored.market.data)
    : readings;
}

async function previewOf(upload: UploadView): Promise<UploadPreview> {
  const stored = await loadMarket();
  const readings = await readWithSaved(await filesOf(upload), stored);
  let [plans, fault]: [PlannedTable[], InputError | undefined] = [[], undefined];
  try {
    plans = await checkedPlan(stored, readings);
    refuseFaulty(readings);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    fault = error;
  }
  const files = readings.map(({ file, detected, notes }, i) => ({
    detected,
    notes: [
      ...notes,
      ...plans
        .filter((plan) => plan.file === file)
        .flatMap(({ sheet, notes }) => notes.map((note) => (sheet ? `Sheet ${sheet}: ${note}` : note))),
    ],
    mapping: file.mapping ?? {},
    saved: !!file.mapping && !upload.files[i].mapping,
    tables: plans
      .filter((plan) => plan.file === file)
      .map((plan) => ({ ...countsOf(plan), changes: plan.changes, sample: plan.sample })),
  }));
  const effects = fault
    ? { touched: [], warnings: [] }
    : await importEffects(stored, plannedDelta(plans, stored.version + 1));
  return {
    version: stored.version,
    files,
    problems: fault?.problems.slice(0, 5000) ?? [],
    problemCount: fault?.total ?? 0,
    ...effects,
  };
}

/** A user's text can hold what a JSON column cannot. */
const storable = (preview: UploadPreview): Prisma.InputJsonValue =>
  JSON.parse(
    JSON.stringify(preview, (_, value: unknown) =>
      typeof value === 'string' ? value.replaceAll('\0', '').toWellFormed() : value,
    ),
  ) as Prisma.InputJsonValue;

async function importUpload(upload: UploadView & { authorId: string }): Promise<void> {
  const { id, revision, preview } = upload;
  const actor = await findPerson(upload.authorId);
  if (!actor) throw forbidden('Whoever sent this may no longer import.');
  const where = { id, revision, status: 'importing' } as const;
  let shownAt = 0;
  await importMarket({
    actor,
    source: 'an upload',
    files: (await filesOf(upload)).map((file, i) => ({ ...file, mapping: preview?.files[i].mapping })),
    onVersion: preview?.version,
    onProgress(progress) {
      if (Date.now() - shownAt < 500) return;
      shownAt = Date.now();
      dbOutside()
        .upload.updateMany({ where, data: { progress: toJson(progress) } })
        .catch(() => {});
    },
    async onStored(tables) {
      const message =
        storedRows(tables) > 0
          ? `Imported ${plural(storedRows(tables), 'new or changed row')}.`
          : 'The workspace held all that was read already.';
      await db().upload.updateMany({ where, data: { status: 'imported', message } });
    },
  });
}

/** An import that is refused is previewed again, with the reason. */
async function previewOrImport({ uploadId }: { uploadId: string }): Promise<void> {
  const upload = await getUpload(uploadId);
  const { status, revision } = upload;
  if (status !== 'reading' && status !== 'importing') return;
  const reasonOf = (error: unknown): string => {
    if (!isExpected(error)) throw error;
    return error.message;
  };
  let message = status === 'importing' ? await importUpload(upload).then(() => undefined, reasonOf) : undefined;
  if (status === 'importing' && !message) return;
  const preview = await previewOf(upload).then(storable, (error: unknown) => void (message = reasonOf(error)));
  await db().upload.updateMany({
    where: { id: uploadId, revision, status },
    data: { status: 'previewed', preview: preview ?? Prisma.DbNull, message },
  });
}

/** The job: previews an upload, or imports it. */
export const workOnUpload = heavy(
  'upload',
  previewOrImport,
  async ({ uploadId }) =>
    (await storedBytes((await getUpload(uploadId)).files.map(({ sha256 }) => sha256))) > HEAVY_BYTES,
);
