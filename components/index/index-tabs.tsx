import type { ReactNode } from 'react';
import { Notice } from '@/components/ui/notice';
import { Tabs } from '@/components/ui/tabs';
import { variantsOf } from '@/lib/engine/rulebook/family';
import { withQuery } from '@/lib/wording/paths';
import { notOfficial, variantName } from '@/lib/wording/rulebook';
import type { IndexFacts } from '@/lib/workbench/views/indices/index-facts';

const NAMES = {
  overview: 'Overview',
  composition: 'Composition',
  workings: 'Workings',
  returns: 'Returns',
  contribution: 'Contribution',
  levels: 'Levels',
  decisions: 'Reviews and decisions',
  announcements: 'Announcements',
  methodology: 'Methodology',
  rules: 'Rulebook',
  files: 'Files',
  listing: 'Listing and evidence',
};

export type IndexTab = keyof typeof NAMES;

/** Those that are pages of their own. */
const PAGES: readonly IndexTab[] = ['contribution', 'rules'];
/** Those that differ by variant. */
const BY_VARIANT: readonly IndexTab[] = ['overview', 'returns', 'levels', 'files'];

/** The tab that an address asks for, or the first. */
export const tabAmong = (tabs: readonly IndexTab[], wanted?: string): IndexTab =>
  tabs.find((tab) => tab === wanted && !PAGES.includes(tab)) ?? tabs[0];

interface Props {
  facts: Pick<IndexFacts, 'rulebook' | 'variant'>;
  path: string;
  tabs: readonly IndexTab[];
  current: IndexTab;
  /** What else the address holds, to be kept in another variant. */
  against?: string;
}

/** An index's tabs and variants, for the workbench and the public site alike. Each keeps the other. */
export function IndexTabs({ facts: { rulebook, variant }, path, tabs, current, against }: Props): ReactNode {
  const variants = variantsOf(rulebook);
  const disclaimer = notOfficial(rulebook);
  const address = (tab: IndexTab, wanted: string, more?: object): string =>
    PAGES.includes(tab)
      ? withQuery(`${path}/${tab}`, { variant: wanted })
      : withQuery(path, { tab: tab === tabs[0] ? undefined : tab, variant: wanted, ...more });
  return (
    <>
      <Tabs
        label="Index"
        tabs={tabs.map((tab) => ({ href: address(tab, variant), label: NAMES[tab], current: tab === current }))}
      />
      {disclaimer && <Notice>{disclaimer}</Notice>}
      {variants.length > 1 && BY_VARIANT.includes(current) && (
        <Tabs
          pills
          label="Variant"
          tabs={variants.map((each) => ({
            href: address(current, each, { against }),
            label: variantName(rulebook, each),
            current: each === variant,
          }))}
        />
      )}
    </>
  );
}
