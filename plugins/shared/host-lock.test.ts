import { expect, it, vi } from 'vitest';
import { openTeams } from '../teams/testing/harness';
import { HostLock } from './host-lock';
import { refusal } from './refusal';

it('lets one in at a time, and leaves nothing behind', async () => {
  const { files } = await openTeams();
  let count = 0;
  const add = async () => {
    const before = count;
    await files.list('.');
    count = before + 1;
  };
  await Promise.all(Array.from({ length: 6 }, () => new HostLock(files, 'lock').hold(add)));
  expect([count, await files.list('.')]).toEqual([6, []]);
});

it('lapses, and then keeps its former holder from writing', async () => {
  const { files } = await openTeams();
  const stalled = new HostLock(files, 'lock').hold(async (confirm) => {
    expect(await new HostLock(files, 'lock', 1).hold(async () => 'taken')).toBe('taken');
    await confirm();
  });
  await expect(stalled).rejects.toThrow('Nothing was changed');
});

it('tries again if the last holder removes the folder that was in the way, but not for ever', async () => {
  const { files } = await openTeams();
  const take = () => new HostLock(files, 'lock').hold(async () => 'taken');
  const makeFolder = vi.spyOn(files, 'makeFolder').mockRejectedValueOnce(refusal('failed', 'No reason.'));
  expect(await take()).toBe('taken');
  makeFolder.mockRejectedValue(refusal('failed', 'No reason.'));
  await expect(take()).rejects.toThrow('No reason.');
});
