import type { Day } from '../../engine/day';
import type { SourceFile } from '../../files/tables/read-table';
import type { TypedPrice } from '../../quality/guard/account';
import type { Announced } from '../../wording/announcements/facts';
import type { Sheet } from '../../wording/sheet';
import type { Person } from '../base/access';
import { now } from '../base/clock';
import { db, toDate, toJson } from '../base/db';
import { conflict } from '../base/errors';
import { hashOf } from '../base/hash';
import { versionOn, type StoredIndex } from '../record/indices/stored-index';
import { attachmentOf, storeAttachment } from '../record/proposals/attachment';
import type { Proposal } from '../record/proposals/proposal';
import { isEditable } from '../record/proposals/status';
import { close } from './close';
import { earlierProposal } from './earlier-proposal';
import type { Deciders } from './electorate';
import type { Kind } from './kind';
import { submitProposal } from './submit-proposal';

/** A decision that is entered in one form, worked out but not yet submitted. */
export interface Prepared<Content = unknown> {
  kind: Kind<Content>;
  index?: StoredIndex;
  title: string;
  /** The first day whose level it bears on. */
  day: Day;
  content: Content;
  sheet: Sheet;
  /** What its announcement will say. */
  announced?: Announced;
  /** The prices in it that are so far from the market's that they would hold their day. */
  typed?: TypedPrice[];
  /** What was typed for it, where its content does not tell. */
  entered?: Record<string, string>;
  /** In place of its kind's. */
  deciders?: Deciders;
  /** Others who wrote part of it. */
  coAuthorIds?: readonly string[];
  /** The decision that it would take back. */
  revokes?: Proposal;
}

/** What a preview shows, and the fingerprint that its form sends back. */
export interface Preview {
  title: string;
  sheet: Sheet;
  fingerprint: string;
  /** Whether it has such a price, which its author can say is meant. */
  isFarOff: boolean;
}

export const previewOf = ({ title, sheet, content, typed = [] }: Prepared): Preview => ({
  title,
  sheet,
  fingerprint: hashOf([content, sheet]),
  isFarOff: typed.length > 0,
});

/** What the form under a preview sends. */
export interface Proposing {
  fingerprint?: string;
  note?: string;
  /** Its author says that a price far from the market's is meant. */
  meant?: boolean;
  /** What it rests on, such as the issuer's notice. An amendment keeps the earlier one unless it brings its own. */
  file?: SourceFile;
  /** The id of the proposal that it amends. */
  follows?: string;
}

/** Voters are told whether their approval is the last look at such a price. */
function inputsOf({ sheet, announced, typed = [] }: Prepared, meant = false): object {
  if (typed.length === 0) return { sheet, announced };
  const warning = meant
    ? 'Its author confirms that this price is meant. Once it is approved, the level goes out with this effect and no further look.'
    : 'The level of that day will be held back until someone has looked at this price again.';
  return { sheet: { ...sheet, warnings: [...sheet.warnings, warning] }, announced, meant: meant ? typed : undefined };
}

/** Inside a change: submits what was prepared, provided that it is what its author previewed. Returns the proposal's id. */
export async function propose<Content>(
  actor: Person,
  prepared: Prepared<Content>,
  { fingerprint, note, meant, follows, file }: Proposing,
): Promise<string> {
  const { kind, index, title, day, content, deciders, revokes, coAuthorIds } = prepared;
  if (fingerprint !== undefined && fingerprint !== previewOf(prepared).fingerprint)
    throw conflict('The data has changed since this preview. Preview it again.');
  const earlier = await earlierProposal(actor, prepared, follows);
  if (earlier && (follows || isEditable(earlier.status)) && earlier.status !== 'revoked')
    await close('superseded', actor, earlier, { reason: `“${title}” has taken its place.` });
  const twins = {
    kind: kind.name,
    indexId: index?.id ?? null,
    status: 'submitted',
    submissions: { some: { content: { equals: toJson(content) } } },
  } as const;
  if (await db().proposal.count({ where: twins }))
    throw conflict('The same is submitted already, and waits for approval.');
  const matterId = revokes?.matterId ?? (earlier?.indexId === (index?.id ?? null) ? earlier.matterId : undefined);
  const attachment = file ? await storeAttachment(file) : follows && earlier ? await attachmentOf(earlier) : undefined;
  const proposal = await db().proposal.create({
    data: {
      kind: kind.name,
      indexId: index?.id,
      title,
      day: toDate(day),
      matterId,
      revokesId: revokes?.id,
      fileHash: attachment?.sha256,
      createdAt: now(),
    },
  });
  const inputs = {
    ...inputsOf(prepared, meant),
    entered: prepared.entered,
    attachment,
    rulesVersion: index && versionOn(index, day).version,
  };
  await submitProposal({ kind, actor, index, proposal, content, inputs, note, deciders, coAuthorIds });
  return proposal.id;
}
