import type { Role } from '../generated/enums';
import { forbidden } from './errors';

export type { Role };
export const ROLES = ['analyst', 'member', 'oversight', 'admin'] as const satisfies readonly Role[];

/** Who is asking. */
export interface Actor {
  /** None for the system and the command line. */
  id?: string;
  name: string;
  roles: readonly Role[];
  committeeIds: readonly string[];
}

/** A person who is signed in. */
export interface Person extends Actor {
  id: string;
}

/** Jobs, which calculate and open reviews, and decide nothing. */
export const SYSTEM: Actor = { name: 'Quorum', roles: [], committeeIds: [] };

/** Whoever can run commands on the workspace holds its database anyway. */
export const OPERATOR: Actor = { name: 'The command line', roles: ['analyst', 'admin'], committeeIds: [] };

/** Who may do what. `seat` is a member of the index's committee; where no index is in question, of any committee. */
const PERMISSIONS = {
  'see indices': ['analyst', 'member', 'oversight', 'admin'],
  'see market data': ['analyst', 'member', 'oversight'],
  'see what is not yet public': ['analyst', 'oversight', 'seat'],
  'read the audit trail': ['analyst', 'oversight'],
  'import data': ['analyst'],
  'add an index': ['analyst'],
  'start a calculation': ['analyst'],
  'assess relevance': ['analyst'],
  propose: ['analyst', 'seat'],
  'propose an exception': ['seat'],
  vote: ['seat'],
  publish: ['analyst', 'seat'],
  'accept a flagged day': ['analyst', 'seat'],
  'approve a termination or a change of rules': ['oversight'],
  'review a rulebook': ['oversight', 'seat'],
  'export evidence': ['analyst', 'oversight'],
  'manage API keys': ['admin'],
  'manage people': ['admin'],
  'brand the public site': ['admin'],
} as const satisfies Record<string, readonly (Role | 'seat')[]>;

export type Permission = keyof typeof PERMISSIONS;

export function may(actor: Actor, permission: Permission, index?: { committeeId: string }): boolean {
  const seated = actor.roles.includes('member') && actor.committeeIds.some((id) => !index || id === index.committeeId);
  return PERMISSIONS[permission].some((holder) => (holder === 'seat' ? seated : actor.roles.includes(holder)));
}

const HOLDERS = {
  analyst: 'analysts',
  member: 'committee members',
  oversight: 'oversight',
  admin: 'admins',
  seat: "members of this index's committee",
};

export function authorize(actor: Actor, permission: Permission, index?: { committeeId: string }): void {
  if (may(actor, permission, index)) return;
  throw forbidden(`Only ${PERMISSIONS[permission].map((holder) => HOLDERS[holder]).join(' or ')} may ${permission}.`);
}
