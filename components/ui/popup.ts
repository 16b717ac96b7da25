// One look for all that opens over the page.

export const POPUP = 'rounded-lg border bg-surface text-ink shadow-xl outline-none print:hidden';

export const POPUP_ITEM =
  'flex min-h-9 cursor-pointer items-center gap-2 rounded px-2.5 py-1 outline-none select-none data-highlighted:bg-accent-soft';

export const BACKDROP = 'fixed inset-0 z-40 bg-rail/50 print:hidden';
