import { Document, isScalar, visit } from 'yaml';
import type { Rulebook } from '../../engine/rulebook/schema';
import { asWritten } from '../../wording/rule-changes';

/** YAML that loads as the same rulebook. */
export function rulebookYaml(rulebook: Partial<Rulebook>): string {
  const document = new Document(asWritten(rulebook));
  visit(document, { Seq: (_, node) => void (node.flow = node.items.every(isScalar)) });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}
