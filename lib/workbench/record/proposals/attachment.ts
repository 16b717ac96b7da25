import * as z from 'zod';
import { MEGABYTE } from '../../../files/limits';
import type { SourceFile } from '../../../files/tables/read-table';
import { invalid, notFound } from '../../base/errors';
import { storedFile, storeFile } from '../market/stored-files';
import { text } from '../shapes';
import { frozenInputs, latestSubmission, type Proposal } from './proposal';

/** The file that goes with a proposal. Its hash is frozen with the submission. */
export const storedAttachment = z.object({ name: text, sha256: text });
export type Attachment = z.output<typeof storedAttachment>;

const withAttachment = z.object({ attachment: storedAttachment.optional() });

export const attachmentIn = (inputs: unknown): Attachment | undefined =>
  withAttachment.safeParse(inputs).data?.attachment;

const LARGEST_MB = 20;

/** Inside the change that submits it. */
export async function storeAttachment({ name, bytes }: SourceFile): Promise<Attachment> {
  if (bytes.length === 0) throw invalid(`${name} is empty. Attach it again.`);
  if (bytes.length > LARGEST_MB * MEGABYTE)
    throw invalid(`${name} is larger than ${LARGEST_MB} MB. Attach the part that matters.`);
  return { name, sha256: await storeFile(bytes) };
}

export async function attachmentOf({ id, fileHash }: Proposal): Promise<Attachment | undefined> {
  const submission = fileHash ? await latestSubmission(id) : undefined;
  return submission && (await frozenInputs(withAttachment, submission)).attachment;
}

/** For a caller that has checked who may read it. */
export async function attachedFile(proposal: Proposal): Promise<SourceFile> {
  const attachment = await attachmentOf(proposal);
  const bytes = attachment && (await storedFile(attachment.sha256));
  if (!bytes) throw notFound('Nothing is attached to this.');
  return { name: attachment.name, bytes };
}
