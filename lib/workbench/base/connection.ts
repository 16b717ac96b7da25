import type pg from 'pg';
import { SetupError } from './errors';

const queryOf = (url: string): URLSearchParams => new URLSearchParams(url.split('?').slice(1).join('?'));

/** Only its query is touched: an address with a socket and no host is none that `URL` would parse. */
function withParameters(url: string, changes: Record<string, string | undefined>): string {
  const query = queryOf(url);
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined) query.delete(name);
    else query.set(name, value);
  }
  return [url.split('?')[0], String(query)].filter(Boolean).join('?');
}

export const withSchema = (url: string, schema: string): string => withParameters(url, { schema });

/** The schema that an address names, as Prisma's do. */
export function namedSchema(url: string): string | undefined {
  const schema = queryOf(url).get('schema') ?? undefined;
  // The job queue puts it into its queries as it is.
  if (schema === undefined || /^[a-z_][a-z\d_]{0,49}$/.test(schema)) return schema;
  throw new SetupError(
    `The schema “${schema}” cannot be used. Choose one of up to 50 lower-case letters, digits and underscores.`,
  );
}

export const databaseUrl = (): string => process.env.DATABASE_URL ?? '';

export const ownSchema = (): string => namedSchema(databaseUrl()) ?? 'public';

/** Beside `public` the job queue has always had a schema of its own. Any other holds its jobs too, so that workspaces share nothing. */
export const jobSchema = (): string => (ownSchema() === 'public' ? 'pgboss' : ownSchema());

/**
 * A server that can compile queries would do so for each batch of prices, which costs more than it saves. With the
 * keepalives it ends a connection whose machine has vanished within about a minute. These give way to the address's own.
 */
const USUAL = ['jit=off', 'tcp_keepalives_idle=30', 'tcp_keepalives_interval=10', 'tcp_keepalives_count=3'];
/** Times go to the server with no zone, so these give way to nothing. */
const NEEDED = ['TimeZone=UTC', 'DateStyle=ISO'];

/** For every connection. The driver would let the `options` of an address replace ours, so they are merged here. */
export function connectionTo(url: string): Pick<pg.ClientConfig, 'connectionString' | 'options'> {
  const schema = namedSchema(url);
  const flags = (settings: string[]): string[] => settings.map((setting) => `-c ${setting}`);
  const given = queryOf(url).get('options') ?? process.env.PGOPTIONS;
  return {
    connectionString: withParameters(url, { options: undefined, schema: undefined }),
    options: [...flags(USUAL), given, ...flags([...NEEDED, ...(schema ? [`search_path=${schema}`] : [])])]
      .filter(Boolean)
      .join(' '),
  };
}
