// A process that writes to a store: `writer.cjs FOLDER NAME COUNT`. It prints each number once that is saved.
import { writeSync } from 'node:fs';
import { Store } from '../store';

async function main() {
  const [folder, name, count] = process.argv.slice(2);
  const store = await Store.open(folder);
  if (count === 'hang') {
    await store.update((draft) => {
      draft.preferences.toggles[name] = true;
      writeSync(1, 'locked\n');
      process.kill(process.pid, 'SIGSTOP');
    });
    return;
  }
  for (let number = 1; number <= Number(count); number++) {
    await store.update(({ profiles: [{ objects }] }) => {
      const total = Number(objects.total?.data.value ?? 0) + 1;
      objects.total = { type: 'test', data: { value: total } };
      objects[`${name}-${number}`] = { type: 'test', data: { padding: 'x'.repeat(2000) } };
    });
    writeSync(1, `${number}\n`);
  }
}

main().catch((error) => {
  writeSync(1, `${error.code}: ${error.message}\n`);
  process.exitCode = 1;
});
