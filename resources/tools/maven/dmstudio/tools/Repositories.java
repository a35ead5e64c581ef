package dmstudio.tools;

import java.io.File;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.function.Consumer;
import org.apache.maven.bridge.MavenRepositorySystem;
import org.apache.maven.execution.DefaultMavenExecutionRequest;
import org.apache.maven.execution.MavenExecutionRequest;
import org.apache.maven.internal.aether.DefaultRepositorySystemSessionFactory;
import org.apache.maven.model.Profile;
import org.apache.maven.model.Repository;
import org.apache.maven.model.RepositoryPolicy;
import org.apache.maven.model.profile.DefaultProfileActivationContext;
import org.apache.maven.model.profile.ProfileSelector;
import org.apache.maven.properties.internal.EnvironmentUtils;
import org.apache.maven.repository.internal.ArtifactDescriptorUtils;
import org.apache.maven.settings.Proxy;
import org.apache.maven.settings.Settings;
import org.apache.maven.settings.SettingsUtils;
import org.apache.maven.settings.building.DefaultSettingsBuildingRequest;
import org.apache.maven.settings.building.SettingsBuilder;
import org.codehaus.plexus.DefaultContainerConfiguration;
import org.codehaus.plexus.DefaultPlexusContainer;
import org.codehaus.plexus.PlexusConstants;
import org.codehaus.plexus.PlexusContainer;
import org.eclipse.aether.ConfigurationProperties;
import org.eclipse.aether.DefaultRepositorySystemSession;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.repository.LocalRepository;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.aether.transfer.AbstractTransferListener;
import org.eclipse.aether.transfer.TransferEvent;
import org.eclipse.aether.util.repository.SimpleArtifactDescriptorPolicy;

/** Maven's resolver, set up from settings.xml by the components that `mvn` itself uses for that. */
final class Repositories {

  private static final String MAVEN_CENTRAL = "https://repo.maven.apache.org/maven2";
  private static final int SILENCE_MS = 30_000;

  final RepositorySystem system;
  final DefaultRepositorySystemSession session;
  final List<RemoteRepository> remotes;

  Repositories(File userSettings, File globalSettings, Consumer<String> onDownload) throws Exception {
    PlexusContainer container = new DefaultPlexusContainer(
      new DefaultContainerConfiguration()
        .setClassPathScanning(PlexusConstants.SCANNING_INDEX)
        .setAutoWiring(true)
    );
    Properties properties = new Properties();
    EnvironmentUtils.addEnvVars(properties);
    properties.putAll(System.getProperties());
    Settings settings = container
      .lookup(SettingsBuilder.class)
      .build(
        new DefaultSettingsBuildingRequest()
          .setUserSettingsFile(userSettings)
          .setGlobalSettingsFile(globalSettings)
          .setSystemProperties(properties)
      )
      .getEffectiveSettings();
    File local =
      settings.getLocalRepository() == null
        ? new File(userSettings.getParentFile(), "repository")
        : new File(settings.getLocalRepository());
    MavenExecutionRequest request = new DefaultMavenExecutionRequest()
      .setSystemProperties(properties)
      .setOffline(settings.isOffline())
      .setServers(settings.getServers())
      .setMirrors(settings.getMirrors())
      .setProxies(proxiesOf(settings))
      .setGlobalChecksumPolicy(MavenExecutionRequest.CHECKSUM_POLICY_FAIL)
      .setUpdateSnapshots(true);
    request.setLocalRepository(
      container.lookup(MavenRepositorySystem.class).createLocalRepository(request, local)
    );

    system = container.lookup(RepositorySystem.class);
    session = container.lookup(DefaultRepositorySystemSessionFactory.class).newRepositorySession(request);
    // Dropping a bundle must not make the server call a host that only the bundle names.
    session.setIgnoreArtifactDescriptorRepositories(true);
    // A build may have got a file from such a host, and Maven's usual manager would then not count it as present.
    session.setLocalRepositoryManager(
      system.newLocalRepositoryManager(session, new LocalRepository(local, "simple"))
    );
    // As in a build, a jar with no POM has no dependencies. A malformed POM is worth hearing of.
    session.setArtifactDescriptorPolicy(new SimpleArtifactDescriptorPolicy(true, false));
    session.setConfigProperty(ConfigurationProperties.REQUEST_TIMEOUT, SILENCE_MS);
    // The breadth-first collector downloads POMs in parallel.
    session.setConfigProperty("aether.dependencyCollector.impl", "bf");
    session.setTransferListener(
      new AbstractTransferListener() {
        @Override
        public void transferInitiated(TransferEvent event) {
          onDownload.accept(new File(event.getResource().getResourceName()).getName());
        }
      }
    );
    remotes = system.newResolutionRepositories(
      session,
      declaredIn(settings, container.lookup(ProfileSelector.class), properties)
    );
  }

  /** The server's other downloads follow `HTTPS_PROXY` and its kin where the settings name no proxy, so these do too. */
  private static List<Proxy> proxiesOf(Settings settings) {
    List<Proxy> proxies = settings.getProxies().stream().filter(Proxy::isActive).toList();
    if (!proxies.isEmpty()) return proxies;
    for (String protocol : List.of("https", "http")) {
      String address = variable(protocol + "_proxy");
      if (address.isEmpty()) continue;
      URI uri = URI.create(address.contains("://") ? address : "http://" + address);
      Proxy proxy = new Proxy();
      proxy.setHost(uri.getHost());
      proxy.setPort(uri.getPort() < 0 ? 80 : uri.getPort());
      String[] login = uri.getUserInfo() == null ? new String[0] : uri.getUserInfo().split(":", 2);
      if (login.length == 2) {
        proxy.setUsername(login[0]);
        proxy.setPassword(login[1]);
      }
      // An entry of NO_PROXY stands for a host and all below it.
      proxy.setNonProxyHosts(variable("no_proxy").replaceAll("\\.?([^,\\s]+)[,\\s]*", "$1|*.$1|"));
      return List.of(proxy);
    }
    return proxies;
  }

  private static String variable(String name) {
    return System.getenv().getOrDefault(
      name,
      System.getenv().getOrDefault(name.toUpperCase(Locale.ROOT), "")
    );
  }

  /** The repositories of the active profiles, the last profile's first, and then Maven Central. */
  private static List<RemoteRepository> declaredIn(
    Settings settings,
    ProfileSelector selector,
    Properties properties
  ) {
    List<Profile> active = selector.getActiveProfiles(
      settings.getProfiles().stream().map(SettingsUtils::convertFromSettingsProfile).toList(),
      new DefaultProfileActivationContext()
        .setActiveProfileIds(settings.getActiveProfiles())
        .setSystemProperties(properties),
      problem -> {}
    );
    Map<String, Repository> byId = new LinkedHashMap<>();
    for (int index = active.size() - 1; index >= 0; index--) {
      for (Repository each : active.get(index).getRepositories()) byId.putIfAbsent(each.getId(), each);
    }
    byId.putIfAbsent("central", central());
    return byId.values().stream().map(ArtifactDescriptorUtils::toRemoteRepository).toList();
  }

  private static Repository central() {
    RepositoryPolicy never = new RepositoryPolicy();
    never.setEnabled(false);
    Repository central = new Repository();
    central.setId("central");
    central.setUrl(MAVEN_CENTRAL);
    central.setSnapshots(never);
    return central;
  }
}
