'use server';

import { redirect } from 'next/navigation';
import * as z from 'zod';
import { act } from '@/app/_lib/action';
import {
  day,
  hidden,
  inPercent,
  many,
  seen,
  storedNumber,
  text,
  ticked,
  tickedRows,
  valuesOf,
} from '@/app/_lib/fields';
import { mappingFields } from '@/app/_lib/mapping';
import type { FormResult } from '@/components/ui/form';
import { LIMITS } from '@/lib/files/limits';
import { securityPath } from '@/lib/wording/paths';
import {
  changeCurrency,
  changeTicker,
  saveSecurity,
  setCountryGroup,
  setHoliday,
  setTaxRate,
} from '@/lib/workbench/running/imports/enter-rows';
import { confirmUpload, deleteMapping, remapFile, startUpload } from '@/lib/workbench/running/imports/uploads';
import { withdrawImport } from '@/lib/workbench/running/imports/withdraw-import';
import { acknowledgeFindings } from '@/lib/workbench/views/data/view-checks';

const upload = z.object({ uploadId: hidden, revision: storedNumber });
const reason = text('the reason');
const code = (what: string): z.ZodString => text(what, 200).toUpperCase();

export async function startUploadAction(data: FormData): Promise<FormResult> {
  const schema = z.object({
    name: many(z.string().transform((name) => name.slice(-200).toWellFormed())),
    sha256: many(z.hash('sha256')),
  });
  return act(data, schema, async ({ actor, name, sha256 }) => {
    const files = sha256.map((hash, i) => ({ name: name[i] ?? 'A file', sha256: hash }));
    redirect(`/data/upload/${await startUpload({ actor, files })}`);
  });
}

/** A column's field is `column-NAME`. It holds a header after a "=", so that choosing none is not an empty field. */
export async function remapAction(data: FormData): Promise<FormResult> {
  const chosen = Object.entries(valuesOf(data)).flatMap(([name, value]) =>
    name.startsWith('column-') ? [[name.slice('column-'.length), String(value).slice(1)] as const] : [],
  );
  const columns = chosen.length > 0 ? Object.fromEntries(chosen) : undefined;
  const schema = upload.extend({ position: storedNumber, save: ticked, drop: ticked, ...mappingFields });
  return act(data, schema, ({ actor, uploadId, revision, position, save, drop, ...mapping }) =>
    remapFile({ actor, uploadId, revision, position, save, mapping: drop ? undefined : { ...mapping, columns } }),
  );
}

export async function deleteMappingAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ signature: hidden }), deleteMapping);
}

export async function confirmUploadAction(data: FormData): Promise<FormResult> {
  return act(data, upload, confirmUpload);
}

export async function withdrawImportAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ importId: storedNumber, onVersion: storedNumber.optional(), reason }), withdrawImport);
}

export async function acknowledgeAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ ticked: tickedRows, reason }), ({ ticked: keys, ...input }) =>
    acknowledgeFindings({ ...input, keys }),
  );
}

export async function saveSecurityAction(data: FormData): Promise<FormResult> {
  const schema = z.object({
    isNew: ticked,
    stays: ticked,
    id: text('the ticker', 200),
    name: text('the name', 200),
    currency: text('the currency', 10),
    exchange: code('the exchange'),
    country: code('the country'),
    isin: code('the ISIN').optional(),
    sedol: code('the SEDOL').optional(),
    ric: text('the RIC', 200).optional(),
    bloomberg: text('the Bloomberg ticker', 200).optional(),
    tax_country: code('the tax country').optional(),
    sector: text('the sector', 200).optional(),
    description: text('the description', LIMITS.cellCharacters).optional(),
    issuer: text('the issuer', 200).optional(),
    primary: z.stringbool().optional(),
    regulated: z.stringbool().optional(),
    restricted: ticked,
    seen,
  });
  return act(data, schema, async ({ actor, isNew, stays, restricted, seen, ...security }) => {
    await saveSecurity({ actor, isNew, seen, security: { ...security, restricted: restricted || undefined } });
    return isNew && !stays ? redirect(securityPath(security.id)) : 'Saved.';
  });
}

export async function changeTickerAction(data: FormData): Promise<FormResult> {
  return act(
    data,
    z.object({ id: hidden, date: day('the first day'), new_ticker: text('the new ticker', 200), seen }),
    ({ actor, seen, ...row }) => changeTicker({ actor, seen, row }),
  );
}

export async function changeCurrencyAction(data: FormData): Promise<FormResult> {
  return act(
    data,
    z.object({ id: hidden, date: day('the first day'), currency: text('the new currency', 10), seen }),
    changeCurrency,
  );
}

export async function setTaxRateAction(data: FormData): Promise<FormResult> {
  return act(
    data,
    z.object({ country: code('the country'), date: day('the first day'), percent: inPercent('the rate'), seen }),
    ({ actor, seen, ...row }) => setTaxRate({ actor, seen, row }),
  );
}

export async function setHolidayAction(data: FormData): Promise<FormResult> {
  return act(
    data,
    z.object({ exchange: code('the exchange'), date: day('the day'), kind: z.enum(['closed', 'early', 'open']), seen }),
    setHoliday,
  );
}

export async function setCountryGroupAction(data: FormData): Promise<FormResult> {
  const countries = text('the countries')
    .transform((typed) => typed.split(/[\s,;]+/).filter(Boolean))
    .refine((all) => all.length > 0, 'Give the countries.');
  return act(data, z.object({ group: text('the group a name', 100), countries, seen }), setCountryGroup);
}
