/** @type {import('next').NextConfig} */
export default {
  poweredByHeader: false,
  // The web process does it, and leaves alone what a route has compressed already.
  compress: false,
  generateBuildId: () => process.env.QUORUM_BUILD ?? null,
  serverExternalPackages: [
    'pg',
    'pg-boss',
    'pg-copy-streams',
    'pdfkit',
    'hucre',
    'unpdf',
    'mailer',
    'pino',
    'prom-client',
    'fontkit',
    'pngjs',
  ],
  // `npm test` checks the types; doing it here too would only slow the first start.
  typescript: { ignoreBuildErrors: true },
  experimental: { authInterrupts: true, serverActions: { bodySizeLimit: '22mb' } },
};
