import { verdictName } from './decision';
import { formatPercent } from './format';

/** Empty where there is none. */
export const describeExposure = ({
  tier,
  share,
  fiscalYear,
  document,
  page,
}: { tier?: string; share?: string; fiscalYear?: number; document?: { title: string }; page?: number } = {}): string =>
  [
    tier,
    share && `${formatPercent(share)} of revenue in ${fiscalYear}`,
    document && `by “${document.title}”${page ? `, page ${page}` : ''}`,
  ]
    .filter(Boolean)
    .join(', ');

export const describeVerdict = (verdict: {
  relevant: boolean;
  category?: string;
  exposure?: Parameters<typeof describeExposure>[0];
}): string => [verdictName(verdict), describeExposure(verdict.exposure)].filter(Boolean).join(', ');
