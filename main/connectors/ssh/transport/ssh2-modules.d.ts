// ssh2's index would also load its server, and Node's http and https.

declare module 'ssh2/lib/client.js' {
  export { Client as default } from 'ssh2';
}

declare module 'ssh2/lib/agent.js' {
  const agents: Pick<typeof import('ssh2'), 'createAgent'>;
  export default agents;
}

declare module 'ssh2/lib/protocol/keyParser.js' {
  const keyParser: Pick<typeof import('ssh2').utils, 'parseKey'>;
  export default keyParser;
}

declare module 'ssh2/lib/protocol/constants.js' {
  const constants: Record<`${'DEFAULT' | 'SUPPORTED'}_${'KEX' | 'SERVER_HOST_KEY' | 'CIPHER' | 'MAC'}`, string[]>;
  export default constants;
}

declare module 'ssh2/lib/protocol/utils.js' {
  const utils: { sendPacket(protocol: unknown, packet: unknown): void };
  export default utils;
}

declare module 'ssh2/lib/protocol/crypto.js' {
  const ciphers: { bindingAvailable: boolean };
  export default ciphers;
}
