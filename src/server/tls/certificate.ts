import { createPrivateKey, X509Certificate } from 'node:crypto';
import { createSecureContext, type SecureContext } from 'node:tls';

export interface Certificate {
  /** The chain and its key, in PEM. */
  pair: { cert: string; key: string };
  context: SecureContext;
  leaf: X509Certificate;
}

/** Gives certificates now and whenever they change. `domain` is absent for one that serves all. */
export type Install = (certificate: Certificate, domain?: string) => void;

/** Throws unless both are PEM and belong together. One text may hold both. */
export function parseCertificate(cert: string, key: string): Certificate {
  const leaf = new X509Certificate(cert);
  if (!leaf.checkPrivateKey(createPrivateKey(key))) {
    throw new Error('the key belongs to another certificate');
  }
  return { pair: { cert, key }, context: createSecureContext({ cert, key }), leaf };
}
