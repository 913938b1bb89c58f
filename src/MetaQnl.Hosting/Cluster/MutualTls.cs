using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MetaQnl.Data;
using MetaQnl.Language;
using Orleans.Connections.Security;

namespace MetaQnl.Hosting;

/// <summary>
/// Silos and clients admit each other if the cluster's own authority signed their certificates. Host names are not checked,
/// since silos come and go at any address.
/// </summary>
internal sealed class MutualTls(X509Certificate2 own, X509Certificate2Collection authorities)
{
    /// <summary>Reads PEM files.</summary>
    public static MutualTls Load(string certificate, string key, string authority)
    {
        string keyText = InputFile.ReadAllText(key);
        using X509Certificate2 pair = Read(certificate, text => X509Certificate2.CreateFromPem(text, keyText), $"with its key in {key}");
        X509Certificate2Collection authorities = Read(authority, text =>
        {
            X509Certificate2Collection all = [];
            all.ImportFromPem(text);
            return all.Count > 0 ? all : throw new CryptographicException();
        });

        // Windows cannot use a key that was only read from PEM.
        var tls = new MutualTls(X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), null), authorities);
        return tls.Trusts(pair, null)
            ? tls
            : throw new InputException(
                $"this certificate has expired, or was not signed by the authority in {authority}",
                new Place(certificate)
            );
    }

    public static T Read<T>(string path, Func<string, T> parse, string detail = "")
    {
        try
        {
            return parse(InputFile.ReadAllText(path));
        }
        catch (Exception fault) when (fault is CryptographicException or ArgumentException)
        {
            throw new InputException($"this is not a certificate in PEM {detail}".TrimEnd(), new Place(path));
        }
    }

    public void Configure(TlsOptions options)
    {
        options.LocalCertificate = own;
        options.ClientCertificateMode = options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (certificate, chain, _) => Trusts(certificate, chain);
        options.OnAuthenticateAsClient = (_, client) => client.TargetHost = ClusterAddress.DefaultName;
    }

    private bool Trusts(X509Certificate2? certificate, X509Chain? presented)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.ExtraStore.AddRange(presented?.ChainPolicy.ExtraStore ?? []);
        return certificate is not null && chain.Build(certificate);
    }
}
