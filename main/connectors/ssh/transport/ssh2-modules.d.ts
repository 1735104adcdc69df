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
