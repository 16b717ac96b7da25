import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { Toasts } from '@/components/ui/toasts';
import './globals.css';

export const metadata: Metadata = { title: { default: 'Quorum', template: '%s · Quorum' } };

// Every page shows the workspace as it is now, and none may be kept for the next visitor.
export const dynamic = 'force-dynamic';

export default function RootLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="en">
      <body>
        <a
          href="#main"
          className="sr-only z-50 rounded bg-surface font-medium focus:not-sr-only focus:absolute focus:m-2 focus:p-3"
        >
          Skip to the content
        </a>
        {children}
        <Toasts />
      </body>
    </html>
  );
}
