/** The jars that the JVM region is made of, each with its SHA-256. */
import { pinned, type WantedArtifact } from '../../maven/fetch';

/** Tomcat 9 has the `javax` servlet API, 10.1 has Servlet 6.0, and 11 has Servlet 6.1. */
export const tomcats = ['tomcat9', 'tomcat10', 'tomcat11'] as const;
export type Tomcat = (typeof tomcats)[number];

export const pins = {
  agent: [] as WantedArtifact[],
  host: pinned({
    'com.google.code.gson:gson:2.15.0': '96d3dd843dc2911de01cdabcd50064cb9e860353102a0a78c96fd833d396fc7d',
    'org.ow2.asm:asm:9.9': '03d99a74ad1ee5c71334ef67437f4ef4fe3488caa7c96d8645abc73c8e2017d4',
    'org.slf4j:slf4j-api:2.0.20': '7e1446499b359675d8aabe6af2de86b85e72ae8a2a932c0b40d0e5ba57097439',
    'org.slf4j:slf4j-jdk14:2.0.20': 'f02f2e6015daea6bac93ab68dfa1af0c6601b33f5a2bd934275626c55a0332c7',
  }),
  osgi: pinned({
    'org.eclipse.platform:org.eclipse.osgi:3.24.300':
      '4a770aa4a78df653af871073c8b4ddd56884895f5fc71d10c40b4289ac7c8b9f',
  }),
  tomcat9: pinned({
    'org.apache.tomcat.embed:tomcat-embed-core:9.0.124':
      '7caa44e0bf8a91134d428278129181525cb5d802238a5aa3082a9eed6af2d799',
    'org.apache.tomcat.embed:tomcat-embed-jasper:9.0.124':
      '5e61a2642a2b40f41f2eced4a2d132d56c2d7ca0fda76433f0d22e828baf4c83',
    'org.apache.tomcat.embed:tomcat-embed-el:9.0.124':
      '22978da7b1faa792a0f0f87b92e3ab89951e6af89238761fd116ea017ecced6f',
    'org.apache.tomcat.embed:tomcat-embed-websocket:9.0.124':
      '44ca197069389dbb1efbc11359cddb0ff9c37ded619a38198b8dd70a9b207d5d',
    'org.apache.tomcat:tomcat-annotations-api:9.0.124':
      'c74ce3a1043f0049d232f5eddffbcad05f12f281e880224ceeffea09f482fdb1',
    'org.apache.tomcat:tomcat-jdbc:9.0.124':
      '6b60053fcff7d48b190453613bec37af19db91360cdc71913ce12509a5ad9410',
    'org.apache.tomcat:tomcat-dbcp:9.0.117':
      'a4bd8105ec7ddeb62d6eace9de611fd069f51d367963f4ea6e805ad980aeae34',
  }),
  tomcat10: pinned({
    'org.apache.tomcat.embed:tomcat-embed-core:10.1.62':
      'cda7ac26ff25345653f2aabcd38a53076fd2f2a305ae30c7fcaf55d38090903e',
    'org.apache.tomcat.embed:tomcat-embed-jasper:10.1.62':
      'aa523e0c2a2a6c907655ffb473813ea6013107b11fb86a21cf8bbc54e49b60f0',
    'org.apache.tomcat.embed:tomcat-embed-el:10.1.62':
      'ce5ef174b1767429fa1fa7b0edd18a2382adf012b6832237dbf38a7619c6da34',
    'org.apache.tomcat.embed:tomcat-embed-websocket:10.1.62':
      '332cdf85e4a13be7902e1f4ca5c1f59249ed1a036a217cbca935a21371cd8f9c',
    'org.apache.tomcat:tomcat-annotations-api:10.1.62':
      'acd3f20cb12c8c0b2d982a9d614023daab3de724b3ca84457c27a5c9e57c59fe',
    'org.apache.tomcat:tomcat-jdbc:10.1.62':
      '2f209629d3037d85e997e3f42fca228bfeac2f209b72a82c91df9b2a4500616b',
    'org.apache.tomcat:tomcat-dbcp:10.1.52':
      '3feefd9246ac3f5fb950a566ccc261c18288941822761dbf3c0c7eca255144c5',
  }),
  tomcat11: pinned({
    'org.apache.tomcat.embed:tomcat-embed-core:11.0.29':
      '45302cad046c8b8c51ba80b34f2a01d1c75a66792587c3ac5e8fda9ff8abf837',
    'org.apache.tomcat.embed:tomcat-embed-jasper:11.0.29':
      '230b98b0f56fcebc8e4a848a47beb1bb7e0c296d4c56ef3d1aa9fced9018d7e6',
    'org.apache.tomcat.embed:tomcat-embed-el:11.0.29':
      '7d0dcc2b9720333e459209426fb23f135d63dbfc3afc8918801b70549503ee3c',
    'org.apache.tomcat.embed:tomcat-embed-websocket:11.0.29':
      'ed88cd7a77ff5ab5baeee57eb804bb39c433c79ebf636b2e185facd42280d6f0',
    'org.apache.tomcat:tomcat-annotations-api:11.0.29':
      '9271ec566115f35ef84649f31f45704e1e7b4b94da74a59d0780d1faa4668379',
    'org.apache.tomcat:tomcat-jdbc:11.0.29':
      '67913a44895e303145dd3060ed5c81f63598730917ea5999f1d2a4d98eb2f756',
    'org.apache.tomcat:tomcat-dbcp:11.0.18':
      '18b98f569e3c38ec640185bb8b1b273b651ac71690224d1af239cb486d020218',
  }),
  /** For JSPs, and for the host itself where Java has no compiler. */
  compiler: pinned({
    'org.eclipse.jdt:ecj:3.46.100': '74c93172475fee0cd4e6eefb44233516dd40525642da35d009146d97ea598229',
  }),
};
