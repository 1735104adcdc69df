import { safeStorage } from 'electron';
import type { Cipher } from '../store/secret-file';

/** Encrypts with a key that the system's key store holds. */
export const keyStoreCipher: Cipher = {
  get available(): boolean {
    // Without a key ring, newer releases on Linux fall back to a fixed key. Old ones lack the method, and say no.
    return safeStorage.isEncryptionAvailable() && safeStorage.getSelectedStorageBackend?.() !== 'basic_text';
  },
  encrypt: (secret) => safeStorage.encryptString(secret),
  decrypt: (sealed) => safeStorage.decryptString(sealed),
};
