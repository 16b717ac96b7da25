import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit, type Document } from 'yaml';
import { InputError } from '../input-error';

export type Path = readonly PropertyKey[];
export type Tree = Record<string, unknown>;

export const isTree = (value: unknown): value is Tree =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** One YAML file's content, which can say on what line any field stands. */
export class YamlSource {
  readonly content: Tree;
  private readonly lines = new LineCounter();
  private readonly document: Document;

  constructor(
    readonly file: string,
    text: string,
  ) {
    // Text pasted from a web page has no-break spaces, which YAML does not take for spaces.
    this.document = parseDocument(text.replaceAll('\u00a0', ' '), { lineCounter: this.lines, prettyErrors: false });
    const problems = this.document.errors.map(({ pos, message }) => ({
      file,
      unit: 'line' as const,
      row: this.lines.linePos(pos[0]).line,
      message: `${message}. Write one "field: value" to a line, indented with spaces and not tabs`,
    }));
    if (problems.length > 0) throw new InputError(problems);

    visit(this.document, {
      // A decimal keeps its text, and never becomes a binary float.
      Scalar(_, node) {
        if (typeof node.value === 'number' && !/^[+-]?\d{1,15}$/.test(node.source ?? '')) node.value = node.source;
      },
    });
    const content = this.expanded();
    if (!isTree(content))
      throw new InputError([
        { file, unit: 'line', row: 1, message: 'must be a set of fields, such as "id: my-index"' },
      ]);
    this.content = content;
  }

  /** The line of the field, or of the nearest one above it that this file has. A list is never merged, so its items are all the file's own. */
  locate(path: Path): { line: number; depth: number } {
    let node: unknown = this.document.contents;
    let offset = isNode(node) ? (node.range?.[0] ?? 0) : 0;
    let depth = 0;
    let inList = false;
    for (const key of path) {
      const pair = isMap(node)
        ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === key)
        : undefined;
      const anchor: unknown = pair ? pair.key : isSeq(node) && typeof key === 'number' ? node.items[key] : undefined;
      if (!isNode(anchor)) break;
      inList ||= !pair;
      offset = anchor.range?.[0] ?? offset;
      node = pair ? pair.value : anchor;
      depth++;
    }
    return { line: this.lines.linePos(offset).line, depth: inList ? path.length : depth };
  }

  /** The fields that have nothing after their colon, not even `null`. */
  blanks(node: unknown = this.document.contents, above: Path = []): Path[] {
    return (isMap(node) ? node.items : []).flatMap(({ key, value }) => {
      const path = [...above, String(key)];
      return isScalar(value) && value.value === null && value.source === ''
        ? [path]
        : isMap(value)
          ? this.blanks(value, path)
          : [];
    });
  }

  private expanded(): unknown {
    try {
      // Through JSON, because an alias can make a field contain itself.
      return JSON.parse(JSON.stringify(this.document.toJS() ?? null));
    } catch {
      throw new InputError([
        { file: this.file, message: 'has an alias (*name) that cannot be expanded. Write the value out' },
      ]);
    }
  }
}
