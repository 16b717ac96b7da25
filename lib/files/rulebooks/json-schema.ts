import * as z from 'zod';
import { rulebookSchema } from '../../engine/rulebook/schema';

/** The rulebook format as a JSON Schema, for editors. A file that `extends` another gives only what it changes. */
export function rulebookJsonSchema(): object {
  const { $schema, $defs, ...whole } = z.toJSONSchema(rulebookSchema, { io: 'input', reused: 'ref' });
  return {
    $schema,
    title: 'Quorum rulebook',
    if: { required: ['extends'] },
    then: {
      type: 'object',
      required: ['id', 'name'],
      properties: { extends: { type: 'string', description: 'A built-in id or a path' } },
    },
    else: whole,
    $defs,
  };
}
