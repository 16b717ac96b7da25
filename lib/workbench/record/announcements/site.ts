import { PNG } from 'pngjs';
import { formatNumber } from '../../../wording/format';
import { authorize, type Actor } from '../../base/access';
import { audit } from '../../base/audit';
import { change, db } from '../../base/db';
import { checkUnchanged, stampOf, type Editing } from '../../base/edits';
import { invalid } from '../../base/errors';
import { sha256 } from '../../base/hash';

/** Whose site it is. */
export interface Site {
  name: string;
  logo?: Buffer;
  contact?: string;
  legal: string;
  demo: boolean;
}

const USUAL_LEGAL = 'Nothing here is investment advice. Past performance says nothing of the future.';

export async function siteOf(): Promise<Site> {
  const { administrator, logo, contact, legal, demo } = await db().workspace.findFirstOrThrow({
    select: { administrator: true, logo: true, contact: true, legal: true, demo: true },
  });
  return {
    name: administrator ?? 'Quorum',
    logo: logo ? Buffer.from(logo) : undefined,
    contact: contact ?? undefined,
    legal: legal ?? USUAL_LEGAL,
    demo,
  };
}

const LARGEST_LOGO = { bytes: 2 ** 20, pixels: 2000 };

/** The picture is drawn anew, so that nothing but its pixels is ever served or put into a PDF. */
function cleanLogo(bytes: Buffer): Buffer {
  const refusal = invalid(
    `The logo must be a PNG that is not interlaced, of up to 1 MB and ${formatNumber(LARGEST_LOGO.pixels)} pixels a side.`,
  );
  try {
    const fits =
      bytes.length <= LARGEST_LOGO.bytes && [16, 20].every((at) => bytes.readUInt32BE(at) <= LARGEST_LOGO.pixels);
    // An interlaced picture is unpacked with no bound on its size.
    if (fits && bytes[28] === 0) return PNG.sync.write(PNG.sync.read(bytes));
  } catch {
    // Refused below.
  }
  throw refusal;
}

const brandOf = ({ name, logo, contact, legal }: Site): unknown => [name, logo && sha256(logo), contact, legal];

/** What is not given stays, and what is null is removed. */
export function brandSite({
  actor,
  name,
  logo,
  contact,
  legal,
  seen,
}: Editing & {
  actor: Actor;
  name: string;
  contact?: string | null;
  legal?: string | null;
  logo?: Buffer | null;
}): Promise<void> {
  return change(async () => {
    authorize(actor, 'brand the public site');
    checkUnchanged(seen, brandOf(await siteOf()), 'What the site says of itself');
    const picture = logo && new Uint8Array(cleanLogo(logo));
    await db().workspace.updateMany({ data: { administrator: name, logo: picture, contact, legal } });
    await audit(actor, {
      action: 'workspace.brand',
      summary: `Named the administrator “${name}”${logo ? ', with a new logo' : ''}`,
      details: { logo: picture && sha256(picture), contact, legal },
    });
  });
}

export async function viewSiteSettings({ actor }: { actor: Actor }): Promise<Site & { stamp: string }> {
  authorize(actor, 'brand the public site');
  const site = await siteOf();
  return { ...site, stamp: stampOf(brandOf(site)) };
}
