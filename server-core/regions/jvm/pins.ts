/** The jars that the JVM region is made of, each with its SHA-256. */
import { pinnedArtifact, type WantedArtifact } from '../../maven/fetch';

function pinned(checksums: Record<string, string>): WantedArtifact[] {
  return Object.entries(checksums).map(pinnedArtifact);
}

export const pins = {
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
  javax: pinned({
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
  }),
  jakarta: pinned({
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
  }),
  /** For JSPs, and for the host itself where Java has no compiler. */
  compiler: pinned({
    'org.eclipse.jdt:ecj:3.46.100': '74c93172475fee0cd4e6eefb44233516dd40525642da35d009146d97ea598229',
  }),
};
