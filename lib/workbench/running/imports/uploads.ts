import { LIMITS } from '../../../files/limits';
import { SUBJECTS, type Mapping } from '../../../files/tables/mapping';
import { authorize, may, type Actor, type Person } from '../../base/access';
import { change, db, fromJson, toJson } from '../../base/db';
import { conflict, invalid, notFound } from '../../base/errors';
import { hashOf } from '../../base/hash';
import { enqueue } from '../../base/queue';
import { Prisma, type UploadStatus } from '../../generated/client';
import { storeFile } from '../../record/market/stored-files';
import {
  storedFiles,
  storedMapping,
  storedPreview,
  storedProgress,
  type ImportProgress,
  type UploadedFile,
  type UploadPreview,
} from './stored-upload';

export interface UploadView {
  id: string;
  status: UploadStatus;
  revision: number;
  files: UploadedFile[];
  preview?: UploadPreview;
  progress?: ImportProgress;
  /** Why the last try stored nothing, or what it stored. */
  message?: string;
}

export interface UploadRef {
  actor: Person;
  uploadId: string;
}

export const signatureOf = (titles: readonly string[]): string => hashOf(titles.filter(Boolean));

/** `bytes` is called only for someone who may import, so that a stranger cannot make the server hold a file. */
export async function receiveFile({ actor, bytes }: { actor: Actor; bytes(): Promise<Buffer> }): Promise<string> {
  authorize(actor, 'import data');
  return storeFile(await bytes());
}

export function startUpload({ actor, files }: { actor: Person; files: UploadedFile[] }): Promise<string> {
  return change(async () => {
    authorize(actor, 'import data');
    if (files.length === 0 || files.length > LIMITS.filesInUpload)
      throw invalid(`Choose from 1 to ${LIMITS.filesInUpload} files.`);
    const { id } = await db().upload.create({ data: { authorId: actor.id, files: toJson(files) } });
    await enqueue('upload', { uploadId: id });
    return id;
  });
}

export async function getUpload(id: string): Promise<UploadView & { authorId: string }> {
  const upload = await db().upload.findUnique({ where: { id } });
  if (!upload) throw notFound('There is no such upload.');
  const { files, preview, progress, message, ...rest } = upload;
  return {
    ...rest,
    files: fromJson(storedFiles, files),
    preview: preview ? fromJson(storedPreview, preview) : undefined,
    progress: progress ? fromJson(storedProgress, progress) : undefined,
    message: message ?? undefined,
  };
}

export async function viewUpload({ actor, uploadId }: UploadRef): Promise<UploadView> {
  authorize(actor, 'import data');
  return getUpload(uploadId);
}

export interface OpenUpload {
  id: string;
  names: string[];
  status: Exclude<UploadStatus, 'imported'>;
}

const DAY_MS = 86_400_000;

/** A person's latest of the last day. One whose preview they left for another try of the same files is not among them. */
export async function openUploads({ actor }: { actor: Person }): Promise<OpenUpload[]> {
  if (!may(actor, 'import data')) return [];
  const rows = await db().upload.findMany({
    where: { authorId: actor.id, at: { gt: new Date(Date.now() - DAY_MS) } },
    select: { id: true, status: true, files: true },
    orderBy: { at: 'asc' },
  });
  const all = rows.map(({ files, ...row }) => ({
    ...row,
    names: fromJson(storedFiles, files).map(({ name }) => name),
  }));
  return [...new Map(all.map((each) => [each.names.join(), each])).values()]
    .flatMap(({ status, ...upload }) =>
      status === 'imported' || upload.names.length === 0 ? [] : { ...upload, status },
    )
    .reverse()
    .slice(0, 3);
}

/** Inside a change: moves a previewed upload on, provided that it is as its page showed it. */
async function moveOn(
  { revision, ...ref }: UploadRef & { revision: number },
  status: UploadStatus,
  edit?: (upload: UploadView) => Promise<UploadedFile[]>,
): Promise<void> {
  const upload = await viewUpload(ref);
  if (upload.status !== 'previewed' || upload.revision !== revision)
    throw conflict('This upload has changed since you opened the page. Load it again.');
  const files = toJson((await edit?.(upload)) ?? upload.files);
  await db().upload.update({
    where: { id: upload.id },
    data: { status, files, revision: revision + 1, authorId: ref.actor.id, message: null, progress: Prisma.DbNull },
  });
  await enqueue('upload', { uploadId: upload.id });
}

const UNSAID = Object.fromEntries(SUBJECTS.map((name) => [name, undefined]));

/** Reads one file again with another mapping, or with none given, drops it. */
export function remapFile({
  position,
  mapping,
  save,
  ...ref
}: UploadRef & { revision: number; position: number; mapping?: Mapping; save?: boolean }): Promise<void> {
  return change(() =>
    moveOn(ref, 'reading', async ({ files, preview }) => {
      if (!files[position] || !preview) throw notFound('There is no such file.');
      if (!mapping) return files.toSpliced(position, 1);
      const { table, titles, vendor } = preview.files[position].detected;
      // The form showed the columns of the detected table, so they do not apply where another table is chosen.
      const fitting = mapping.table && mapping.table !== table ? { ...mapping, columns: undefined } : mapping;
      if (save) {
        // The next file with this vendor's header will be for another security or series, so those are not saved.
        const data = {
          mapping: toJson({ ...fitting, date: undefined, ...((vendor || fitting.security) && UNSAID) }),
          titles,
          fileName: files[position].name,
        };
        await db().savedMapping.upsert({
          where: { signature: signatureOf(titles) },
          create: { signature: signatureOf(titles), ...data },
          update: data,
        });
      }
      return files.with(position, { ...files[position], mapping: fitting });
    }),
  );
}

export const confirmUpload = (ref: UploadRef & { revision: number }): Promise<void> =>
  change(() => moveOn(ref, 'importing'));

export async function resumeUploads(): Promise<void> {
  for (const { id } of await db().upload.findMany({
    where: { status: { in: ['reading', 'importing'] } },
    select: { id: true },
  }))
    await enqueue('upload', { uploadId: id });
}

export interface ListedMapping {
  signature: string;
  /** Of the file that it was saved with. One from an earlier release has neither. */
  fileName?: string;
  titles: string[];
  mapping: Mapping;
}

export async function listMappings({ actor }: { actor: Actor }): Promise<ListedMapping[]> {
  authorize(actor, 'import data');
  return (await db().savedMapping.findMany({ orderBy: { fileName: 'asc' } })).map(({ fileName, mapping, ...rest }) => ({
    ...rest,
    fileName: fileName ?? undefined,
    mapping: fromJson(storedMapping, mapping),
  }));
}

/** What was imported with it stays as it is. */
export const deleteMapping = ({ actor, signature }: { actor: Actor; signature: string }): Promise<void> =>
  change(async () => {
    authorize(actor, 'import data');
    await db().savedMapping.deleteMany({ where: { signature } });
  });
