import { expect, test } from 'vitest';
import { loadRulebookText } from '../files/rulebooks/load-rulebook';
import { whyNow } from './why-now';

const rules = (selection) => loadRulebookText(`extends: us-500\nid: it\nname: It\nselection: ${selection}`).rulebook;
const SIZED = rules('{ screens: [{ type: market-cap, min: 250000000 }] }');
const RANKED = rules('{ rank: { by: market-cap }, pick: { count: 40, buffer: { always: 36, keepUpTo: 42 } } }');
const THEMED = rules('{ screens: [{ type: theme, theme: 3d-printing }] }');

const sized = (amount, threshold = '250000000') => {
  const passed = Number(amount) >= Number(threshold);
  return { stage: passed ? 'selected' : 'screened-out', checks: [{ passed, amount, threshold }] };
};
const ranked = (rank, stage, score) => ({ rank, stage, score, pickedBy: 'rank', checks: [] });

test.each([
  [
    SIZED,
    sized('181234567'),
    sized('1312345678'),
    'Market cap rose from USD 181 million on 15 Dec 2020 to 1.31 billion, and meets the 250 million required.',
  ],
  // Rounded, it would read as the line that it misses.
  [
    SIZED,
    sized('260000000'),
    sized('249999700'),
    'Market cap fell from USD 260 million on 15 Dec 2020 to 249.9997 million, and misses the 250 million required.',
  ],
  [
    SIZED,
    sized('300000000', '400000000'),
    sized('290000000'),
    'Market cap fell from USD 300 million on 15 Dec 2020 to 290 million, and meets the 250 million required. The line for it was 400 million then.',
  ],
  [
    RANKED,
    ranked(44, 'passed-over', '9000000000'),
    ranked(35, 'selected', '12340000000'),
    'Its rank by market cap rose from 44 on 15 Dec 2020 to 35 (USD 9 billion to 12.3 billion), within the best 40.',
  ],
  [
    RANKED,
    ranked(39, 'selected'),
    ranked(45, 'passed-over'),
    'Its rank by market cap fell from 39 on 15 Dec 2020 to 45, beyond the 42 up to which the buffer holds a component.',
  ],
  [
    RANKED,
    ranked(39, 'passed-over'),
    ranked(39, 'selected'),
    'Its rank by market cap is still 39, as on 15 Dec 2020, and the buffer no longer gives its place to another.',
  ],
  [
    THEMED,
    { stage: 'screened-out', checks: [{ passed: false }] },
    { stage: 'selected', checks: [{ passed: true }] },
    'Judged relevant to the theme. On 15 Dec 2020 it was not assessed.',
  ],
  [
    SIZED,
    sized('300000000'),
    sized('310000000'),
    'It passes every screen. It was selected on 15 Dec 2020 too, and has been out of the index since.',
  ],
])('why now: %#', (rulebook, was, company, words) =>
  expect(whyNow({ rulebook, company }, { rulebook, company: was, stage: was.stage, day: '2020-12-15' })).toBe(words),
);

test('a screen that the rules have gained is named as such, and unknown figures are not made up', () => {
  const now = { rulebook: SIZED, company: sized('100000000') };
  const last = { stage: 'selected', day: '2020-12-15' };
  expect(whyNow(now, { ...last, rulebook: RANKED, company: ranked(1, 'selected') })).toMatch(
    /^The rules now ask for more. Market cap USD 100,000,000 is below/,
  );
  expect(whyNow(now, last)).toMatch(/required\. On 15 Dec 2020: selected\.$/);
});
