'use client';

import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { yaml } from '@codemirror/lang-yaml';
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { useEffect, useEffectEvent, useRef, type ReactNode } from 'react';
import type { DraftCheck } from '@/lib/workbench/views/indices/preview-draft';

const LOOK = [
  EditorView.theme({
    '&': { fontSize: '0.8125rem', color: 'var(--color-ink)', maxHeight: '75vh' },
    '.cm-content': { caretColor: 'var(--color-ink)' },
    '.cm-gutters, .cm-panels, .cm-tooltip': {
      background: 'var(--color-page)',
      color: 'var(--color-muted)',
      borderColor: 'var(--color-line)',
    },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.propertyName, color: 'var(--color-accent)' },
      { tag: tags.string, color: 'var(--color-good)' },
      { tag: tags.comment, color: 'var(--color-muted)', fontStyle: 'italic' },
    ]),
  ),
];

interface Props {
  text: string;
  problems: DraftCheck['problems'];
  onText(text: string): void;
}

export function YamlEditor({ text, problems, onText }: Props): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const tell = useEffectEvent(onText);
  const first = useEffectEvent(() => text);

  useEffect(() => {
    const editor = new EditorView({
      parent: box.current ?? undefined,
      doc: first(),
      extensions: [
        [
          lineNumbers(),
          lintGutter(),
          history(),
          indentOnInput(),
          bracketMatching(),
          yaml(),
          LOOK,
          EditorView.lineWrapping,
        ],
        keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
        EditorView.cspNonce.of(document.querySelector<HTMLScriptElement>('script[nonce]')?.nonce ?? ''),
        EditorView.contentAttributes.of({ 'aria-label': 'The rules as YAML', tabindex: '0' }),
        EditorView.updateListener.of(({ docChanged, state }) => docChanged && tell(state.doc.toString())),
      ],
    });
    view.current = editor;
    return () => editor.destroy();
  }, []);

  useEffect(() => {
    const editor = view.current;
    if (!editor) return;
    const { doc } = editor.state;
    const lineOf = (row = 1) => doc.line(Math.min(row, doc.lines));
    const marks = problems.map(({ row, message }) => ({
      from: lineOf(row).from,
      to: lineOf(row).to,
      severity: 'error' as const,
      message,
    }));
    editor.dispatch(setDiagnostics(editor.state, marks));
  }, [problems]);

  return <div ref={box} className="overflow-hidden rounded-md border border-control" />;
}
