import { Choice, ProposalStatus } from '../generated/enums';

/** What the audit trail can be filtered by. */
export const AUDIT_TOPICS = {
  decisions: 'Proposals and comments',
  votes: 'Votes',
  levels: 'Levels',
  data: 'Market data',
  relevance: 'Theme relevance',
  rules: 'Indices and rulebooks',
  schedules: 'Scheduled publishing',
  access: 'People and access',
  evidence: 'Evidence packs',
};

export const REGISTERS = ['discretion', 'disregarded'] as const;
export type Register = (typeof REGISTERS)[number];

export interface ActionTraits {
  topic: keyof typeof AUDIT_TOPICS;
  /** A run that began before it must not store what it has calculated. */
  bearsOnLevels?: boolean;
  /** The register that lists it. */
  register?: Register;
  /** The status that it gives a proposal. */
  status?: ProposalStatus;
  /** The vote that it casts. */
  choice?: Choice;
  /** What it adds to the record, which `verify` holds against it. */
  stores?: 'levels' | 'market' | 'rulebook';
}

const forEach = <Prefix extends string, Name extends string>(
  prefix: Prefix,
  names: Record<Name, Name>,
  traitsOf: (name: Name) => ActionTraits,
) =>
  Object.fromEntries(Object.values<Name>(names).map((name) => [`${prefix}.${name}`, traitsOf(name)])) as Record<
    `${Prefix}.${Name}`,
    ActionTraits
  >;

const ACCESS = { topic: 'access' } as const;
const LEVELS = { topic: 'levels', bearsOnLevels: true, stores: 'levels' } as const;
const MARKET = { topic: 'data', bearsOnLevels: true, stores: 'market' } as const;

/** Entries are kept for good, so an action is never renamed or taken out. */
const ACTIONS = {
  ...forEach('proposal', ProposalStatus, (status) => ({ topic: 'decisions', bearsOnLevels: true, status })),
  ...forEach('vote', Choice, (choice) => ({ topic: 'votes', choice })),
  'recusal.end': { topic: 'votes', register: 'discretion' },
  'proposal.comment': { topic: 'decisions' },
  'proposal.move': { topic: 'decisions', bearsOnLevels: true },
  'review.note': { topic: 'decisions' },
  'review.discretion': { topic: 'decisions', register: 'discretion' },
  'scenario.save': { topic: 'decisions' },
  'levels.back-test': LEVELS,
  'levels.publish': LEVELS,
  'levels.restate': LEVELS,
  'day.accept': { topic: 'levels', bearsOnLevels: true, register: 'discretion' },
  'data.import': MARKET,
  'data.decide': MARKET,
  'data.withdraw': { ...MARKET, register: 'disregarded' },
  'data.acknowledge': { topic: 'data', register: 'discretion' },
  'document.attach': { topic: 'data' },
  'document.withdraw': { topic: 'data', register: 'disregarded' },
  'relevance.assess': { topic: 'relevance' },
  'relevance.import': { topic: 'relevance' },
  'relevance.carry-over': { topic: 'relevance' },
  'index.add': { topic: 'rules', bearsOnLevels: true, stores: 'rulebook' },
  'index.end': { topic: 'rules', bearsOnLevels: true },
  'rulebook.version': { topic: 'rules', stores: 'rulebook' },
  'rulebook.review': { topic: 'rules' },
  'announcement.schedule': { topic: 'schedules' },
  'announcement.unschedule': { topic: 'schedules' },
  'person.invite': ACCESS,
  'person.uninvite': ACCESS,
  'person.join': ACCESS,
  'person.link': ACCESS,
  'person.roles': ACCESS,
  'person.activate': ACCESS,
  'person.deactivate': ACCESS,
  'person.password': ACCESS,
  'person.reset-link': ACCESS,
  'committee.add': ACCESS,
  'committee.seat': ACCESS,
  'committee.remove': ACCESS,
  'key.create': ACCESS,
  'key.revoke': ACCESS,
  'workspace.create': ACCESS,
  'workspace.brand': ACCESS,
  'evidence.export': { topic: 'evidence' },
} satisfies Record<string, ActionTraits>;

export type AuditAction = keyof typeof ACTIONS;

const TRAITS = new Map<string, ActionTraits>(Object.entries(ACTIONS));

/** An action that this release does not know has none. */
export const traitsOf = ({ action }: { action: string }): Partial<ActionTraits> => TRAITS.get(action) ?? {};

/** For a query. */
export const actionsThat = (test: (traits: ActionTraits) => unknown): AuditAction[] =>
  (Object.keys(ACTIONS) as AuditAction[]).filter((action) => test(ACTIONS[action]));
