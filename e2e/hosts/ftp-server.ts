import { execFileSync } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { OtherServer } from './dropbear';
import { proftpdCommand } from './proftpd';
import type { Sshd } from './sshd';

export interface FtpServerOptions {
  /** With TLS, it is required of the login and of all data. */
  security?: 'plain' | 'explicit' | 'implicit';
  /** Further lines of proftpd.conf. */
  config?: string[];
}

/** A real ProFTPD on loopback that speaks FTP, with one user who logs in by password. */
export class FtpServer extends OtherServer {
  readonly certificateFile = join(this.place.folder, 'ftp.crt');
  private readonly keyFile = join(this.place.folder, 'ftp.key');

  private constructor(
    place: Sshd,
    private readonly options: FtpServerOptions,
  ) {
    super(place);
  }

  static async start(options: FtpServerOptions = {}): Promise<FtpServer> {
    const server = new FtpServer(await OtherServer.freePlace(), options);
    server.renewCertificate();
    await server.listen();
    return server;
  }

  get fingerprint(): string {
    return new X509Certificate(readFileSync(this.certificateFile)).fingerprint256;
  }

  /** A self-signed one, which the next `listen` serves. */
  renewCertificate(): void {
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 30 -subj /CN=files.test';
    const names = ['-addext', 'subjectAltName=IP:127.0.0.1'];
    const files = ['-keyout', this.keyFile, '-out', this.certificateFile];
    execFileSync('openssl', [...request.split(' '), ...names, ...files], { stdio: 'pipe' });
  }

  protected prepare(): [string, string[]] {
    const { security = 'plain', config = [] } = this.options;
    const tls = [
      'LoadModule mod_tls.c',
      'TLSEngine on',
      'TLSRequired on',
      `TLSECCertificateFile ${this.certificateFile}`,
      `TLSECCertificateKeyFile ${this.keyFile}`,
      ...(security === 'implicit' ? ['TLSOptions UseImplicitSSL'] : []),
    ];
    return proftpdCommand(this.place, [...(security === 'plain' ? [] : tls), ...config]);
  }
}
