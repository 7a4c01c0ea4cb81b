// The static checks. Each uses one core, so they run side by side.
import { exec } from 'node:child_process';

const CACHE = 'node_modules/.cache';
const CHECKS = [
  `eslint --cache --cache-location ${CACHE}/eslint .`,
  'prettier --check --cache --log-level warn .',
  `tsc --incremental --tsBuildInfoFile ${CACHE}/tsc.json`,
  'depcruise src src-cli src-worker',
];

for (const command of CHECKS)
  exec(command, { maxBuffer: Infinity }, (error, output, complaints) => {
    process.stdout.write(output + complaints);
    if (!error) return;
    console.error(`Failed: ${command}`);
    process.exitCode = 1;
  });
