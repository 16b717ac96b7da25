import type { ReactNode } from 'react';

export function Main({ children }: { children: ReactNode }): ReactNode {
  return (
    <main id="main" className="mx-auto w-full max-w-[90rem] grow space-y-4 p-4 sm:p-6">
      {children}
    </main>
  );
}

/** A page that is only a message or one small form. */
export function Centred({ children }: { children: ReactNode }): ReactNode {
  return <div className="mx-auto w-full max-w-md space-y-4 px-4 py-12 sm:py-20">{children}</div>;
}
