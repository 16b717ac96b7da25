import { isPdf } from '../../../files/document-text';
import type { SourceFile } from '../../../files/tables/read-table';
import { folded, sentence } from '../../../wording/format';
import { authorize, type Person } from '../../base/access';
import { latestDay } from '../../base/clock';
import { change } from '../../base/db';
import { conflict, invalid, notFound } from '../../base/errors';
import { sha256 } from '../../base/hash';
import { amendable } from '../../deciding/earlier-proposal';
import { propose } from '../../deciding/propose';
import { siteDocuments } from '../../record/announcements/site-documents';
import { getIndex, type StoredIndex } from '../../record/indices/stored-index';
import { attachedFile } from '../../record/proposals/attachment';
import { documentKind } from './kind';

interface NewDocument {
  actor: Person;
  title: string;
  /** None for the whole site. */
  indexId?: string;
  /** An amendment may keep the one that it had. */
  file?: SourceFile;
  note?: string;
  follows?: string;
}

const placeOf = (index?: StoredIndex): string => (index ? `the page of the ${index.rulebook.name}` : 'the public site');

/** Proposes to put a PDF, such as a guideline, on the public site. Each of these returns the proposal's id. */
export function proposeDocument({ actor, title, indexId, file: given, note, follows }: NewDocument): Promise<string> {
  return change(async () => {
    const index = indexId === undefined ? undefined : await getIndex(indexId);
    authorize(actor, 'propose', index);
    const file = given ?? (follows ? await attachedFile((await amendable(actor, follows)).proposal) : undefined);
    if (!file) throw invalid('Choose the file.');
    if (!isPdf(file.bytes)) throw invalid(`${file.name} is not a PDF. Save it as one, so that anyone can open it.`);
    const content = { title, sha256: sha256(file.bytes) };
    const own = (await siteDocuments()).filter((each) => each.indexId === indexId && !each.isReplaced);
    const twin = own.find((each) => each.sha256 === content.sha256);
    if (twin) throw conflict(`This file is on ${placeOf(index)} already, as “${twin.title}”.`);
    const replaces = own.some((each) => folded(each.title) === folded(title));
    const sheet = {
      summary: sentence(`“${title}” goes on ${placeOf(index)}`),
      warnings: replaces
        ? ['It takes the place of the document with that title, which stays there as an earlier version.']
        : [],
      tables: [],
    };
    const day = index?.workingDay ?? (await latestDay());
    return propose(
      actor,
      { kind: documentKind, index, title: `Document: ${title}`, day, content, sheet },
      { file, note, follows },
    );
  });
}

export function proposeTakingDown({
  actor,
  documentId,
  reason,
}: {
  actor: Person;
  documentId: string;
  reason: string;
}): Promise<string> {
  return change(async () => {
    authorize(actor, 'propose');
    const found = (await siteDocuments()).find(({ id }) => id === documentId);
    if (!found) throw notFound('That document is not on the public site.');
    const { title, indexId } = found;
    const index = indexId === undefined ? undefined : await getIndex(indexId);
    authorize(actor, 'propose', index);
    const sheet = {
      summary: `“${title}” is taken off ${placeOf(index)}, and stays on record here.`,
      warnings: [],
      tables: [],
    };
    const content = { title, sha256: found.sha256, takesDown: documentId };
    const day = index?.workingDay ?? (await latestDay());
    return propose(
      actor,
      { kind: documentKind, index, title: `Taking down: ${title}`, day, content, sheet },
      { note: reason },
    );
  });
}
