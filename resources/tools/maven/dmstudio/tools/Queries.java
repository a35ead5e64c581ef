package dmstudio.tools;

import java.io.File;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.maven.model.building.ModelBuildingException;
import org.apache.maven.model.building.ModelProblem;
import org.apache.maven.model.building.ModelProblem.Severity;
import org.eclipse.aether.RepositoryException;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.RepositorySystemSession;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.collection.CollectRequest;
import org.eclipse.aether.collection.CollectResult;
import org.eclipse.aether.collection.DependencyCollectionException;
import org.eclipse.aether.graph.Dependency;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.aether.repository.WorkspaceReader;
import org.eclipse.aether.repository.WorkspaceRepository;
import org.eclipse.aether.resolution.ArtifactDescriptorRequest;
import org.eclipse.aether.resolution.ArtifactDescriptorResult;
import org.eclipse.aether.resolution.ArtifactRequest;
import org.eclipse.aether.resolution.ArtifactResolutionException;
import org.eclipse.aether.resolution.ArtifactResult;
import org.eclipse.aether.resolution.VersionRangeRequest;
import org.eclipse.aether.resolution.VersionRequest;
import org.eclipse.aether.resolution.VersionResolutionException;
import org.eclipse.aether.transfer.ArtifactTransferException;
import org.eclipse.aether.transfer.MetadataTransferException;
import org.eclipse.aether.util.graph.visitor.PreorderNodeListGenerator;
import org.eclipse.aether.version.Version;

/** The questions that the core asks of Maven. An artifact is written `group:artifact:version:type[:classifier]`. */
final class Queries implements WorkspaceReader {

  /** `runtime` is transitive. `others` are the POM's own provided and optional dependencies. */
  record Dependencies(List<String> runtime, List<String> others, List<String> faults) {}

  /** Has either a file or a fault. */
  record Resolved(String file, String fault) {}

  private static final Set<String> RUNTIME_SCOPES = Set.of("compile", "runtime");
  private static final Pattern PRERELEASE = Pattern.compile(
    "(?i)(?<![a-z])(alpha|beta|milestone|preview|pre|snapshot|rc|cr|ea|[abm]\\d+)(?![a-z])"
  );
  /** Maven 1 left builds such as commons-io 20030203, which sort above every real version. */
  private static final Pattern DATED_BUILD = Pattern.compile("200[0-5]\\d{4}");

  private final RepositorySystem system;
  private final RepositorySystemSession session;
  private final List<RemoteRepository> remotes;
  /** The POMs that were found inside bundles, each under coordinates that are made up for it. */
  private final Map<String, File> embeddedPoms = new HashMap<>();
  private final WorkspaceRepository workspace = new WorkspaceRepository();

  Queries(Repositories repositories) {
    system = repositories.system;
    session = repositories.session.setWorkspaceReader(this);
    remotes = repositories.remotes;
  }

  Dependencies dependenciesIn(File pom) throws RepositoryException {
    String coordinates = "embedded:pom:" + embeddedPoms.size() + ":pom";
    embeddedPoms.put(coordinates, pom);
    try {
      return dependenciesOf(coordinates);
    } catch (RepositoryException error) {
      // The file is a temporary copy, whose path tells the user nothing.
      throw new RepositoryException(reasonOf(error).replace(pom.getPath(), "inside the bundle"));
    }
  }

  Dependencies dependenciesOf(String coordinates) throws RepositoryException {
    Artifact artifact = parse(coordinates);
    ArtifactDescriptorResult pom = system.readArtifactDescriptor(
      session,
      new ArtifactDescriptorRequest(artifact, remotes, null)
    );
    CollectRequest request = new CollectRequest()
      .setRootArtifact(artifact)
      .setManagedDependencies(pom.getManagedDependencies())
      .setRepositories(remotes);
    List<String> others = new ArrayList<>();
    for (Dependency each : pom.getDependencies()) {
      boolean isRuntime = RUNTIME_SCOPES.contains(each.getScope());
      if (isRuntime && !each.isOptional()) request.addDependency(each);
      else if (isRuntime || each.getScope().equals("provided")) others.add(
        format(withOneVersion(each.getArtifact()))
      );
    }
    CollectResult tree;
    try {
      tree = system.collectDependencies(session, request);
    } catch (DependencyCollectionException error) {
      // The bundle may have no need of the dependency that can't be had.
      tree = error.getResult();
    }
    PreorderNodeListGenerator nodes = new PreorderNodeListGenerator();
    if (tree.getRoot() != null) tree.getRoot().accept(nodes);
    return new Dependencies(
      nodes.getArtifacts(true).stream().map(Queries::format).toList(),
      others,
      tree.getExceptions().stream().map(Queries::reasonOf).toList()
    );
  }

  List<Resolved> resolve(List<String> artifacts) {
    List<ArtifactResult> results;
    try {
      results = system.resolveArtifacts(
        session,
        artifacts
          .stream()
          .map(each -> new ArtifactRequest(parse(each), remotes, null))
          .toList()
      );
    } catch (ArtifactResolutionException error) {
      results = error.getResults();
    }
    return results
      .stream()
      .map(each ->
        each.isResolved()
          ? new Resolved(each.getArtifact().getFile().getPath(), null)
          : new Resolved(null, reasonOf(new ArtifactResolutionException(List.of(each))))
      )
      .toList();
  }

  /** The version that the repository calls its release or, if that is no real one, the highest real one below it. */
  String releaseOf(String groupAndArtifact) throws RepositoryException {
    Artifact artifact = parse(groupAndArtifact + ":RELEASE:jar");
    String release = system.resolveVersion(session, new VersionRequest(artifact, remotes, null)).getVersion();
    if (isRelease(release)) return release;
    return versionsOf(artifact.setVersion("(," + release + "]"))
      .stream()
      .map(Version::toString)
      .filter(Queries::isRelease)
      .reduce(release, (lower, higher) -> higher);
  }

  private static boolean isRelease(String version) {
    return !PRERELEASE.matcher(version).find() && !DATED_BUILD.matcher(version).lookingAt();
  }

  /** Maven wraps the failure of a transfer in several others, which say less. */
  static String reasonOf(Throwable error) {
    if (error instanceof VersionResolutionException versions) {
      // The first is the local repository's, which is not expected to know the versions.
      List<Exception> causes = versions.getResult().getExceptions();
      if (!causes.isEmpty()) return reasonOf(causes.get(causes.size() - 1));
    }
    for (Throwable cause = error; cause != null; cause = cause.getCause()) {
      if (
        cause instanceof ArtifactTransferException || cause instanceof MetadataTransferException
      ) return cause.getMessage();
      if (cause instanceof ModelBuildingException model) {
        return model
          .getProblems()
          .stream()
          .filter(each -> each.getSeverity() != Severity.WARNING)
          .map(ModelProblem::getMessage)
          .findFirst()
          .orElse(model.getMessage());
      }
    }
    return error.getMessage() == null ? error.toString() : error.getMessage();
  }

  private Artifact withOneVersion(Artifact artifact) throws RepositoryException {
    List<Version> versions = versionsOf(artifact);
    return versions.isEmpty() ? artifact : artifact.setVersion(versions.get(versions.size() - 1).toString());
  }

  private List<Version> versionsOf(Artifact range) throws RepositoryException {
    return system.resolveVersionRange(session, new VersionRangeRequest(range, remotes, null)).getVersions();
  }

  private static Artifact parse(String coordinates) {
    String[] parts = coordinates.split(":");
    return new DefaultArtifact(parts[0], parts[1], parts.length > 4 ? parts[4] : "", parts[3], parts[2]);
  }

  private static String format(Artifact artifact) {
    String text = String.join(
      ":",
      artifact.getGroupId(),
      artifact.getArtifactId(),
      artifact.getBaseVersion(),
      artifact.getExtension()
    );
    return artifact.getClassifier().isEmpty() ? text : text + ":" + artifact.getClassifier();
  }

  @Override
  public File findArtifact(Artifact artifact) {
    return embeddedPoms.get(format(artifact));
  }

  @Override
  public List<String> findVersions(Artifact artifact) {
    return List.of();
  }

  @Override
  public WorkspaceRepository getRepository() {
    return workspace;
  }
}
