import { execFileSync, spawn } from 'node:child_process';
import { expect, test } from '@playwright/test';
import { folderWith } from '../lib/testing/command';
import { freePort } from '../lib/workbench/base/database/embedded-postgres';
import { db } from '../lib/workbench/base/db';
import { Server } from './server';
import { button, PASSWORD, visitor } from './steps';

test.skip(!process.env.QUORUM_LONG, 'It needs nginx and openssl, and is part of `npm run test:long`.');

const HEADERS = {
  'as it is by default': '',
  'as the manual has it': 'proxy_set_header Host $http_host; proxy_set_header X-Forwarded-Proto https;',
};

for (const [name, headers] of Object.entries(HEADERS))
  test(`behind nginx with TLS, ${name}, a form is taken and leads on`, async ({ browser }) => {
    const [server, port] = [new Server(), await freePort()];
    const url = `https://localhost:${port}`;
    server.env = { QUORUM_URL: url, QUORUM_PROXIES: '1' };
    await server.start();
    const paths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi']
      .map((each) => `${each}_temp_path ${each};`)
      .join(' ');
    const folder = folderWith({
      'nginx.conf': `daemon off; master_process off; pid nginx.pid; events {}
        http { access_log off; ${paths} server {
          listen 127.0.0.1:${port} ssl; ssl_certificate cert.pem; ssl_certificate_key key.pem;
          location / {
            proxy_pass http://127.0.0.1:${server.port}; proxy_http_version 1.1; proxy_buffering off;
            proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for; ${headers}
          }
        } }`,
    });
    execFileSync(
      'openssl',
      'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout key.pem -out cert.pem'.split(' '),
      { cwd: folder, stdio: 'ignore' },
    );
    const nginx = spawn('nginx', ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], { stdio: 'inherit' });
    try {
      const page = await visitor(browser, { url }, { ignoreHTTPSErrors: true });
      await expect(() => page.goto(/https\S+\/join\/\S+/.exec(server.output)[0])).toPass();
      await page.getByLabel('Your name').fill('Admin');
      await page.getByLabel('E-mail address').fill('admin@example.test');
      await page.getByLabel('Password').fill(PASSWORD);
      await button(page, 'Create the account').click();
      await expect(page.getByRole('heading', { name: 'Home' })).toBeVisible();
      expect((await page.context().cookies()).map((cookie) => cookie.name)).toContain(
        '__Secure-next-auth.session-token',
      );

      await server.connect();
      await db().user.updateMany({ data: { roles: ['admin', 'analyst'] } });
      await page.goto('/data/securities');
      await page.locator('summary', { hasText: 'Add a security' }).click();
      for (const [label, value] of Object.entries({
        Ticker: 'A',
        Name: 'Alpha',
        Currency: 'USD',
        Exchange: 'XNYS',
        'Country of listing': 'US',
      }))
        await page.getByLabel(label, { exact: true }).fill(value);
      await button(page, 'Add the security').click();
      await expect(page.getByRole('heading', { name: 'Alpha' })).toBeVisible();
      expect(server.output).not.toMatch(/failed to get redirect|ERR_SSL|does not match/);
    } finally {
      nginx.kill();
      await server.remove();
    }
  });
