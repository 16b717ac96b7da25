'use client';

import { Popover } from '@base-ui/react/popover';
import { Tooltip } from '@base-ui/react/tooltip';
import type { ReactElement, ReactNode } from 'react';

const TIP = 'max-w-72 rounded-md bg-ink px-2.5 py-1.5 text-xs text-surface shadow-lg outline-none wrap-anywhere';

/** Names a control that shows only an icon. */
export function Tip({ label, children }: { label: string; children: ReactElement }): ReactNode {
  return (
    <Tooltip.Root>
      <Tooltip.Trigger aria-label={label} render={children} />
      <Tooltip.Portal>
        <Tooltip.Positioner sideOffset={6} className="z-50">
          <Tooltip.Popup className={TIP}>{label}</Tooltip.Popup>
        </Tooltip.Positioner>
      </Tooltip.Portal>
    </Tooltip.Root>
  );
}

/** A term with its meaning. Unlike a tooltip, it opens on a touch too. */
export function Term({ meaning, children }: { meaning: string; children: string }): ReactNode {
  return (
    <Popover.Root>
      <Popover.Trigger
        openOnHover
        className="cursor-help text-left underline decoration-control decoration-dotted underline-offset-2 print:no-underline"
      >
        {children}
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Positioner sideOffset={6} className="z-50">
          <Popover.Popup aria-label={children} className={TIP}>
            {meaning}
          </Popover.Popup>
        </Popover.Positioner>
      </Popover.Portal>
    </Popover.Root>
  );
}
