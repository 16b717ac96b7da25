'use client';

import { Menu as Base } from '@base-ui/react/menu';
import clsx from 'clsx';
import { Check } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { POPUP, POPUP_ITEM } from './popup';

/** `trigger` is the button that opens it. */
export function Menu({ trigger, children }: { trigger: ReactElement; children: ReactNode }): ReactNode {
  return (
    <Base.Root>
      <Base.Trigger render={trigger} />
      <Base.Portal>
        <Base.Positioner sideOffset={4} align="end" className="z-50">
          <Base.Popup className={clsx(POPUP, 'max-h-(--available-height) min-w-48 overflow-y-auto p-1')}>
            {children}
          </Base.Popup>
        </Base.Positioner>
      </Base.Portal>
    </Base.Root>
  );
}

export function MenuItem(props: { onClick(): void; children: ReactNode }): ReactNode {
  return <Base.Item {...props} className={POPUP_ITEM} />;
}

export function MenuTick({
  children,
  ...props
}: {
  checked: boolean;
  onCheckedChange(checked: boolean): void;
  children: ReactNode;
}): ReactNode {
  return (
    <Base.CheckboxItem {...props} className={POPUP_ITEM}>
      <Base.CheckboxItemIndicator keepMounted className="text-accent data-unchecked:invisible">
        <Check aria-hidden className="size-4" />
      </Base.CheckboxItemIndicator>
      {children}
    </Base.CheckboxItem>
  );
}
