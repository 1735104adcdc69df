import { expect, test } from 'vitest';
import { findLanguage } from './setup';

test.each([
  ['/srv/app.TS', '', 'TypeScript'],
  ['/usr/bin/deploy', '#!/usr/bin/env bash', 'Shell'],
  ['/usr/bin/report', '#!/usr/bin/python3.11 -u', 'Python'],
  ['.bashrc', '', 'Shell'],
  ['/etc/nginx/sites-enabled/default', '', 'Nginx'],
  ['/etc/systemd/system/app.service', '', 'Properties files'],
  ['/srv/compose.yml.bak', '', 'YAML'],
  ['/srv/Dockerfile.test', '', 'Dockerfile'],
  ['/etc/fonts/fonts.conf', '<?xml version="1.0"?>', 'XML'],
  ['/srv/notes', 'bash', undefined],
])('%s %s is %s', (path, firstLine, name) => expect(findLanguage(path, firstLine)?.name).toBe(name));
