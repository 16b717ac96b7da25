import clsx from 'clsx';
import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import { LinkButton } from '@/components/ui/button';
import type { Journey } from '@/lib/workbench/views/reviews/journey';

const STATES = {
  done: { words: 'done', bar: 'bg-good', text: '' },
  next: { words: 'next', bar: 'bg-accent', text: 'text-accent' },
  later: { words: 'to come', bar: 'bg-line', text: 'text-muted' },
};

/** On a phone only the step that is next has its name and date. */
export function JourneyLine({ journey: { steps, next } }: { journey: Journey }): ReactNode {
  const named = steps.find(({ state }) => state === 'next') ?? steps.findLast(({ state }) => state === 'done');
  return (
    <section
      aria-label="Progress"
      className="flex flex-wrap items-center gap-x-6 gap-y-2 rounded-lg border bg-surface px-4 py-3"
    >
      <ol className="flex grow basis-[38rem] gap-1.5">
        {steps.map((step) => {
          const { words, bar, text } = STATES[step.state];
          return (
            <li
              key={step.name}
              aria-current={step.state === 'next' ? 'step' : undefined}
              className={clsx('min-w-0 flex-1', step === named && 'max-sm:flex-none')}
            >
              <div aria-hidden className={clsx('mb-1.5 h-1 rounded-full', bar)} />
              <div className={clsx(step !== named && 'max-sm:sr-only')}>
                <p className={clsx('flex items-center gap-1 text-[0.8125rem] font-medium', text)}>
                  {step.state === 'done' && <Check aria-hidden className="size-3.5 shrink-0 text-good" />}
                  {step.name}
                  <span className="sr-only">, {words}</span>
                </p>
                <p className="text-xs text-muted">{step.when}</p>
              </div>
            </li>
          );
        })}
      </ol>
      {next && (
        <div className="flex grow items-center justify-between gap-3 xl:max-w-80 xl:grow-0">
          <p className="text-xs text-muted">
            Next{!next.mine && `, to ${next.verb.toLowerCase()}`}:
            <span className="block text-[0.8125rem] font-medium text-ink">{next.mine ? 'You' : next.who}</span>
          </p>
          {next.mine && (
            <LinkButton look="primary" href={`${next.path}#next`} prefetch={false}>
              {next.verb}
            </LinkButton>
          )}
        </div>
      )}
    </section>
  );
}
