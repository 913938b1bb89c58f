using k8s;
using k8s.Models;

namespace MetaQnl.Deployment.Tests;

/// <summary>An overlay as kustomize renders it, read strictly, so that a misspelt field is a fault.</summary>
internal sealed record Manifests(string Yaml, List<object> Objects)
{
    public IEnumerable<V1PodTemplateSpec> Pods =>
        Objects
            .Select(manifest =>
                manifest switch
                {
                    V1Deployment deployment => deployment.Spec.Template,
                    V1StatefulSet set => set.Spec.Template,
                    V1Job job => job.Spec.Template,
                    _ => null,
                }
            )
            .Where(pod => pod is not null);

    public static async Task<Manifests> Render(string overlay)
    {
        using var kubectl = new ChildProcess(Repository.Tool("kubectl"), ["kustomize", Repository.File($"k8s/overlays/{overlay}")]);
        Assert.Equal((0, ""), (await kubectl.Exit(), kubectl.Error));
        return Read(kubectl.Out);
    }

    public static Manifests Read(string yaml) => new(yaml, KubernetesYaml.LoadAllFromString(yaml, strict: true));

    public V1PodSpec Pod(string name) => Pods.Single(pod => pod.Metadata.Labels["app.kubernetes.io/name"] == name).Spec;
}
