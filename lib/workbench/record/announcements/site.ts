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
  demo: boolean;
}

export async function siteOf(): Promise<Site> {
  const { administrator, logo, demo } = await db().workspace.findFirstOrThrow({
    select: { administrator: true, logo: true, demo: true },
  });
  return { name: administrator ?? 'Quorum', logo: logo ? Buffer.from(logo) : undefined, demo };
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

const brandOf = ({ name, logo }: Site): unknown => [name, logo && sha256(logo)];

/** `logo` is a new one, or null to have none. */
export function brandSite({
  actor,
  name,
  logo,
  seen,
}: Editing & { actor: Actor; name: string; logo?: Buffer | null }): Promise<void> {
  return change(async () => {
    authorize(actor, 'brand the public site');
    checkUnchanged(seen, brandOf(await siteOf()), 'The name or the logo');
    const picture = logo && new Uint8Array(cleanLogo(logo));
    await db().workspace.updateMany({ data: { administrator: name, logo: picture } });
    await audit(actor, {
      action: 'workspace.brand',
      summary: `Named the administrator “${name}”${logo ? ', with a new logo' : ''}`,
      details: { logo: picture && sha256(picture) },
    });
  });
}

export async function viewSiteSettings({ actor }: { actor: Actor }): Promise<Site & { stamp: string }> {
  authorize(actor, 'brand the public site');
  const site = await siteOf();
  return { ...site, stamp: stampOf(brandOf(site)) };
}
