import { isCollection, parse, parseDocument, Scalar, visit } from 'yaml';

export type FieldPath = (string | number)[];
/** Every value is its text, so that no decimal becomes a float on its way through the form. */
export type Typed = string | Scalar | Typed[] | { [field: string]: Typed | undefined } | undefined;

const AS_TEXT = { schema: 'failsafe' } as const;

export const isFields = (value: Typed): value is Record<string, Typed> =>
  typeof value === 'object' && !Array.isArray(value);

/** None while the text is no set of fields. */
export function treeOf(yaml: string): Record<string, Typed> | undefined {
  try {
    const document = parseDocument(yaml, AS_TEXT);
    const tree = (document.toJS() ?? {}) as Typed;
    return document.errors.length === 0 && isFields(tree) ? tree : undefined;
  } catch {
    return undefined;
  }
}

/** Quoted where the rulebook's reader would take it for a number, a truth value or nothing. */
export function asText(text: string): Typed {
  const plain = !/^[\w.+~-]+$/.test(text) || typeof parse(text) === 'string';
  return plain ? text : Object.assign(new Scalar(text), { type: Scalar.QUOTE_SINGLE });
}

/** The YAML with one field set or removed. Comments and the rest stay as they are. */
export function withField(yaml: string, path: FieldPath, value: Typed): string {
  const document = parseDocument(yaml, AS_TEXT);
  if (path.length === 0) document.contents = document.createNode(value) as typeof document.contents;
  else if (value === undefined) {
    if (document.hasIn(path)) document.deleteIn(path);
  } else {
    // What stands in the way, such as an empty "start:", gives way.
    for (let depth = 1; depth < path.length; depth++) {
      const above = path.slice(0, depth);
      if (!isCollection(document.getIn(above)))
        document.setIn(above, document.createNode(typeof path[depth] === 'number' ? [] : {}));
    }
    const node = document.createNode(value, { aliasDuplicateObjects: false });
    visit(node, { Seq: (_, list) => void (list.flow = list.items.every((item) => item instanceof Scalar)) });
    document.setIn(path, node);
  }
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}
