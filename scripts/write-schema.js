// Writes the workspace's JSON Schema from the schema that the code itself checks with.
import { writeFileSync } from 'node:fs';
import { runnerImport } from 'vite';
import { toJSONSchema } from 'zod';

const { workspaceSchema } = (await runnerImport('./src-worker/workspace/schema.ts', { configFile: false })).module;
const schema = { title: 'smilebench workspace', ...toJSONSchema(workspaceSchema, { io: 'input', reused: 'ref' }) };
writeFileSync('public/workspace.schema.json', `${JSON.stringify(schema, null, 1)}\n`);
