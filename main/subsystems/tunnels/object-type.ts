/** The shared object type under which profiles hold tunnels. */
export const TUNNEL_OBJECT = 'ssh.tunnel';
