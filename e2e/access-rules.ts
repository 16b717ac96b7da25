// Who may use each server action, page and route. The access test fails for one that is not stated here.

/** A `member` sits on the index's committee, and an `outsider` on another. */
export const EVERYONE = ['analyst', 'member', 'outsider', 'oversight', 'admin', 'stranger'];

const PUBLIC = EVERYONE.join(' ');
const SIGNED_IN = 'analyst member outsider oversight admin';
const MARKET = 'analyst member outsider oversight';
const INSIDE = 'analyst member oversight';
const PROPOSING = 'analyst member';
const ON_MARKET = 'analyst member outsider';

const byRule = (rules) =>
  Object.fromEntries(
    Object.entries(rules).flatMap(([who, names]) =>
      names
        .trim()
        .split(/\s+/)
        .map((name) => [name, who.split(' ').filter(Boolean)]),
    ),
  );

export const ACTIONS = byRule({
  [PUBLIC]: 'join requestReset resetPassword',
  [SIGNED_IN]: 'playDay',
  [INSIDE]: 'comment saveScenario endRecusal',
  [ON_MARKET]: 'enterAction cancelAction submitImported overridePrice takeDownDocument discardDraft',
  [PROPOSING]: `submitAnnouncement writeNotice publish schedule cancelSchedule withdrawAnnouncement draftErratum proposeListing
    backTest changeRules proposeEvent acceptDay submitCorrection submitReview changeSelection raiseCap changeLimit noteHindsight revokeDecision proposeDocument`,
  'member oversight': 'annualReview',
  member: 'vote revoke',
  analyst: `addIndex run withdraw startUpload remap deleteMapping confirmUpload withdrawImport acknowledge saveSecurity changeTicker changeCurrency setTaxRate
    setHoliday setCountryGroup assess carryOver requestSignOff attach withdrawDocument proposeTheme proposeList importVerdicts`,
  admin:
    'invite setRoles setActive resetLink revokeInvitation addCommittee removeCommittee setMembers createKey revokeKey brandSite',
});

const REVIEW = '/indices/[indexId]/reviews/[scheduledDay]';

/** By path, with POST: before a route's other method. */
export const ROUTES = byRule({
  [PUBLIC]: `/sign-in /reset /reset/[token] /join/[token] /healthz /announcements/feed.xml /api/auth/[...nextauth] POST:/api/auth/[...nextauth]
    /public /public/about /public/documents/[id] /public/logo.png /public/reviews.ics /public/announcements /public/announcements/[slug] /public/announcements/[slug]/announcement.pdf
    /public/indices/[indexId] /public/indices/[indexId]/factsheet.pdf /api/v1/openapi.json /api/v1/indices /api/v1/indices/{id}
    /api/v1/indices/{id}/levels /api/v1/indices/{id}/compositions/{kind} /api/v1/indices/{id}/files /api/v1/announcements /api/v1/announcements/{slug}`,
  [SIGNED_IN]:
    '/ /search /market-progress /indices /indices/[indexId] /indices/[indexId]/rules /indices/[indexId]/intraday /announcements /data/template',
  [MARKET]: `/actions /data /data/checks /data/coverage /data/reference /data/securities /data/security /data/imports/[importId]
    /data/files /documents/[id] /themes /themes/[themeId] /themes/[themeId]/verdicts /themes/[themeId]/verdicts.xlsx POST:/themes/preview`,
  [INSIDE]: `/announcements/[slug] /proposals/[proposalId] /proposals/[proposalId]/minutes.pdf /proposals/[proposalId]/attachment /indices/[indexId]/contribution /indices/[indexId]/days/[day] /indices/new/back-tests/[id] /indices/new/back-tests/[id]/[file]
    ${['pool', 'relevance', 'weights', 'what-if', 'decision', 'company', 'pack.pdf', 'minutes.pdf', 'review.xlsx'].map((name) => `${REVIEW}/${name}`).join(' ')}`,
  [ON_MARKET]: '/actions/new /announcements/new /announcements/documents',
  [PROPOSING]: '/indices/[indexId]/propose /indices/[indexId]/rules/edit',
  'analyst oversight': '/audit /indices/[indexId]/evidence.zip',
  analyst:
    '/themes/new /indices/new /indices/new/write POST:/indices/new/check /data/upload /data/upload/[uploadId] POST:/data/files',
  admin: '/people /committees /keys /settings',
  // Only an API key with the scope opens these: no session does.
  '': 'POST:/api/v1/imports POST:/api/v1/quotes /metrics',
});
