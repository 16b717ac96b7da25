'use client';

import type { ReactNode } from 'react';
import PageError from './error';
import './globals.css';

/** Stands in for the root layout. Next.js's own page has inline styles, which the content security policy refuses. */
export default function GlobalError(): ReactNode {
  return (
    <html lang="en">
      <body>
        <PageError />
      </body>
    </html>
  );
}
