import { describe, expect, test } from 'vitest';
import { DEFAULT_COMMITTEE } from '../base/workspace';
import { proposeListing } from '../decisions/listing/propose-listing';
import { brandSite, viewSiteSettings } from '../record/announcements/site';
import {
  changeCurrency,
  changeTicker,
  saveSecurity,
  setCountryGroup,
  setHoliday,
  setTaxRate,
} from '../running/imports/enter-rows';
import { person, twoIndex } from '../testing/cast';
import { voteOn } from '../testing/live';
import { newWorkspace } from '../testing/workspace';
import { viewReference, viewSecurity } from '../views/data/view-market';
import { readAuditTrail } from '../views/evidence/audit-trail';
import { viewIndex } from '../views/indices/view-index';
import { addCommittee, listCommittees, removeCommittee, setMembers } from './committees';
import { acceptInvitation, invitePerson } from './invitations';
import { listPeople, setActive, setRoles } from './people';

const STALE = 'has changed since you opened this page';

async function withAdmin() {
  const cast = await newWorkspace();
  return { ...cast, actor: await person('Admin', ['admin', 'oversight']) };
}

const committee = async (actor, name = DEFAULT_COMMITTEE) =>
  (await listCommittees({ actor })).committees.find((each) => each.name === name);

describe('a committee', () => {
  test('is not saved from a tab that was opened before someone was seated', async () => {
    const { actor } = await withAdmin();
    const { id: committeeId, memberIds, stamp: seen } = await committee(actor);
    await person('Dora', ['member'], [DEFAULT_COMMITTEE]);
    await expect(setMembers({ actor, committeeId, memberIds, seen })).rejects.toThrow(STALE);
  });

  test('keeps the seat of a member who is deactivated, and its entry names who came and who went', async () => {
    const {
      actor,
      members: [ann, ben, cem],
    } = await withAdmin();
    const dora = await person('Dora', ['member']);
    await setActive({ actor, userId: cem.id, active: false });
    const { id: committeeId, stamp: seen } = await committee(actor);
    await setMembers({ actor, committeeId, memberIds: [ann.id, dora.id], seen });
    expect((await readAuditTrail({ actor })).entries[0].summary).toBe(
      `Seated Dora and unseated ${ben.name} on the Index Committee`,
    );
    await setActive({ actor, userId: cem.id, active: true });
    expect((await committee(actor)).memberIds.sort()).toEqual([ann.id, cem.id, dora.id].sort());
  });

  test("cannot take another's name in other letters, and can go while no index has it", async () => {
    const { actor, ...cast } = await withAdmin();
    await expect(addCommittee({ actor, name: 'index  committee' })).rejects.toThrow('called Index Committee already');
    await twoIndex(cast, { upTo: '2021-03-09', rules: 'committee: { name: INDEX COMMITTEE }' });
    await expect(removeCommittee({ actor, committeeId: (await committee(actor)).id })).rejects.toThrow(
      'decides for an index',
    );

    const { id: committeeId } = await committee(actor, 'Smart Cars Committee');
    const link = await invitePerson({ actor, email: 'e@example.test', roles: ['member'], committeeIds: [committeeId] });
    await removeCommittee({ actor, committeeId });
    await acceptInvitation({ token: link.split('/').at(-1), name: 'Eve', password: 'correct horse battery' });
    expect((await listCommittees({ actor })).committees.map(({ name }) => name)).toEqual([DEFAULT_COMMITTEE]);
  });
});

test('someone who joins under a name that is in use is shown with their address, and Audit filters by person', async () => {
  const {
    actor,
    members: [ann],
  } = await withAdmin();
  const link = await invitePerson({ actor, email: 'second@example.test', roles: ['analyst'], committeeIds: [] });
  const id = await acceptInvitation({ token: link.split('/').at(-1), name: 'ann', password: 'correct horse battery' });
  const by = async (person) => (await readAuditTrail({ actor, person })).entries.map(({ actorName }) => actorName);
  expect([await by(id), await by(ann.id), await by('Admin'), await by('Quorum')]).toEqual([
    ['ann (second@example.test)'],
    [],
    ['Admin'],
    ['Quorum'],
  ]);
});

test('every form that edits a record refuses a second edit from the same page', async () => {
  const { actor: admin, ...cast } = await withAdmin();
  const {
    analyst: actor,
    members: [ann],
  } = await twoIndex(cast, { upTo: '2021-03-09' });
  const [security, reference] = [await viewSecurity({ actor, id: 'C' }), await viewReference({ actor })];
  const forms = [
    [
      (await listPeople({ actor: admin })).people.find(({ id }) => id === ann.id).stamp,
      (seen, n) =>
        setRoles({ actor: admin, seen, userId: ann.id, roles: [n ? 'oversight' : 'analyst'], committeeIds: [] }),
    ],
    [
      (await viewSiteSettings({ actor: admin })).stamp,
      (seen, n) => brandSite({ actor: admin, seen, name: `Firm ${n}` }),
    ],
    [
      security.stamps.securities,
      (seen, n) =>
        saveSecurity({
          actor,
          seen,
          isNew: false,
          security: { id: 'C', name: `C ${n}`, currency: 'USD', exchange: 'XNYS', country: 'US' },
        }),
    ],
    [
      security.stamps.tickers,
      (seen, n) => changeTicker({ actor, seen, row: { id: 'C', date: '2021-04-01', new_ticker: `C${n}` } }),
    ],
    [
      security.stamps.currency_changes,
      (seen, n) => changeCurrency({ actor, seen, id: 'C', date: '2021-04-01', currency: n ? 'EUR' : 'CHF' }),
    ],
    [
      reference.stamps.withholding,
      (seen, n) => setTaxRate({ actor, seen, row: { country: 'DE', date: '2021-04-01', percent: `2${n}` } }),
    ],
    [
      reference.stamps.holidays,
      (seen, n) => setHoliday({ actor, seen, exchange: 'XNYS', date: '2021-04-06', kind: n ? 'early' : 'closed' }),
    ],
    [
      reference.stamps.country_groups,
      (seen, n) => setCountryGroup({ actor, seen, group: 'alps', countries: [n ? 'AT' : 'CH'] }),
    ],
    [
      (await viewIndex({ actor, indexId: 'two' })).listing.stamp,
      async (seen, n) =>
        voteOn(
          { members: cast.members.slice(1) },
          await proposeListing({
            actor,
            seen,
            indexId: 'two',
            private: false,
            identifiers: [{ variant: 'NTR', ticker: `T${n}` }],
          }),
        ),
    ],
  ];
  for (const [seen, save] of forms) {
    await save(seen, 0);
    await expect(save(seen, 1)).rejects.toThrow(STALE);
  }
});
