import { createPrivateKey, X509Certificate, type KeyObject } from 'node:crypto';
import forge from 'node-forge';
import { UnusableKeystore, type Contents, type Credentials } from './contents';

type Bag = forge.pkcs12.Bag;

const { asn1, pkcs12, pki } = forge;

const derOf = (value: forge.asn1.Asn1): Buffer => Buffer.from(asn1.toDer(value).getBytes(), 'latin1');

const attributeOf = ({ attributes }: Bag, name: 'friendlyName' | 'localKeyId'): string | undefined =>
  (attributes as Record<string, string[] | undefined>)[name]?.[0];

// Forge parses RSA keys and certificates, and leaves the other types as raw ASN.1.
const certificateIn = (bag: Bag): X509Certificate =>
  new X509Certificate(derOf(bag.cert ? pki.certificateToAsn1(bag.cert) : bag.asn1));

const keyIn = (bag: Bag): KeyObject =>
  createPrivateKey({
    key: derOf(bag.key ? pki.wrapRsaPrivateKey(pki.privateKeyToAsn1(bag.key)) : bag.asn1),
    format: 'der',
    type: 'pkcs8',
  });

export function readPkcs12(bytes: Buffer, password: string): Contents {
  const bags = pkcs12
    .pkcs12FromAsn1(asn1.fromDer(bytes.toString('latin1')), password)
    .safeContents.flatMap(({ safeBags }) => safeBags);
  const certificateBags = bags.filter(({ type }) => type === pki.oids.certBag);
  const certificates = certificateBags.map(certificateIn);
  const open = (keyBag: Bag): Credentials => {
    const key = keyIn(keyBag);
    // A key that was renewed may have its earlier certificate here too, and only the id tells them apart.
    const id = attributeOf(keyBag, 'localKeyId');
    const paired = certificateBags.filter((bag) => attributeOf(bag, 'localKeyId') === id).map(certificateIn);
    if (id && paired[0]?.publicKey.asymmetricKeyType === 'rsa-pss')
      throw new UnusableKeystore('An RSA-PSS key can be used only as the first, with no alias.');
    const own = [...paired, ...certificates].find((each) => each.checkPrivateKey(key));
    return { key, chain: own ? [own, ...issuersAmong(certificates, own)] : [] };
  };
  const keys = bags
    .filter((bag) => !certificateBags.includes(bag))
    .map((bag) => ({ alias: attributeOf(bag, 'friendlyName'), open: () => open(bag) }));
  return { keys, certificates };
}

/** Rebuilds a certificate's chain, since PKCS#12 stores only an unordered set of certificates. */
function issuersAmong(certificates: readonly X509Certificate[], subject: X509Certificate): X509Certificate[] {
  const others = certificates.filter(({ raw }) => !raw.equals(subject.raw));
  const issuer = others.find((each) => subject.checkIssued(each) && subject.verify(each.publicKey));
  return issuer ? [issuer, ...issuersAmong(others, issuer)] : [];
}
