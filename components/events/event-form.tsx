'use client';

import { useState, type ReactNode } from 'react';
import { LiveForm } from '@/components/ui/live-form';
import { Picker } from '@/components/ui/picker';
import type { EventForm as View, EventKind } from '@/lib/workbench/decisions/events/propose-event';
import { Input, Select } from '../ui/field';
import { MembersField } from './members-field';

const AT_THE_CLOSE = 'At the close of';

const EVENTS: Record<EventKind, { name: string; day?: string; leaver?: boolean; newcomer?: string }> = {
  remove: { name: 'Remove a component early', day: AT_THE_CLOSE, leaver: true },
  keep: { name: 'Keep a halted component' },
  recompose: { name: 'Set a whole new composition', day: AT_THE_CLOSE },
  succeed: {
    name: 'Remove a component and name its successor',
    day: AT_THE_CLOSE,
    leaver: true,
    newcomer: 'Successor',
  },
  relist: {
    name: 'Move a component to another listing or its depositary receipt',
    day: AT_THE_CLOSE,
    leaver: true,
    newcomer: 'New listing',
  },
  admit: { name: 'Admit an IPO or uplisting, and reweight', day: AT_THE_CLOSE, newcomer: 'Company to admit' },
  disrupt: { name: 'Declare a market disruption', day: 'First day without a level' },
  resume: { name: 'Resume: the disruption is over', day: 'First day with a level again' },
  'last-prices': { name: 'Resume, and calculate on the last prices', day: 'First day with a level again' },
  end: { name: 'End the index', day: 'Day of its last level' },
};

export function EventForm({
  view: { events, components, others, halted, workingDay },
  typed,
}: {
  view: View;
  typed: Record<string, string | undefined>;
}): ReactNode {
  const [event, setEvent] = useState(events.find((each) => each === typed.event) ?? events[0]);
  const { day, leaver, newcomer } = EVENTS[event];
  return (
    <LiveForm>
      {typed.follows && <input type="hidden" name="follows" value={typed.follows} />}
      <div className="grid gap-3 md:grid-cols-[2fr_1fr]">
        <Select
          label="What is proposed"
          name="event"
          value={event}
          onChange={({ target }) => setEvent(target.value as EventKind)}
        >
          {events.map((each) => (
            <option key={each} value={each}>
              {EVENTS[each].name}
            </option>
          ))}
        </Select>
        {day && (
          <Input
            label={day}
            name="day"
            type="date"
            required
            min={event === 'end' ? undefined : workingDay}
            defaultValue={typed.day ?? workingDay}
          />
        )}
        {event === 'keep' && <Picker required label="Halted component" name="id" options={halted} chosen={typed.id} />}
        {leaver && <Picker required label="Component" name="id" options={components} chosen={typed.id} />}
        {leaver && (
          <Input
            label="Stated price"
            name="price"
            inputMode="decimal"
            defaultValue={typed.price}
            hint="In its quote currency. Empty for that day's price."
          />
        )}
        {newcomer && (
          <Picker
            required
            key={String(leaver)}
            label={newcomer}
            name={leaver ? 'successor' : 'id'}
            options={others}
            chosen={leaver ? typed.successor : typed.id}
          />
        )}
      </div>
      {event === 'recompose' && <MembersField components={components} others={others} typed={typed.members} />}
      {event === 'remove' && halted.some(({ id }) => id === typed.id) && (
        <p className="text-muted">To keep it instead, choose “{EVENTS.keep.name}” above.</p>
      )}
    </LiveForm>
  );
}
