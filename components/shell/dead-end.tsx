import type { ReactNode } from 'react';
import { Centred } from './main';

export function DeadEnd({
  title,
  action,
  children,
}: {
  title: string;
  action: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <Centred>
      <h1 className="text-xl font-semibold">{title}</h1>
      <p className="text-muted">{children}</p>
      {action}
    </Centred>
  );
}
