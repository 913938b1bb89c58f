using System.Globalization;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using MetaQnl.Language;
using StackExchange.Redis;

namespace MetaQnl.Hosting;

/// <summary>How to reach a cluster. It holds secrets, so it is never printed or stored.</summary>
internal sealed class ClusterAddress(string name, ConfigurationOptions redis, MutualTls? tls)
{
    public const string DefaultName = "metaqnl";

    public string Name => name;

    public MutualTls? Tls => tls;

    /// <summary>Redis's hosts and ports, for messages.</summary>
    public string Where =>
        string.Join(
            ", ",
            redis.EndPoints.Select(endpoint => endpoint is DnsEndPoint named ? $"{named.Host}:{named.Port}" : endpoint.ToString())
        );

    /// <summary>Reads <c>host:port,password=...,ssl=true</c> or <c>redis[s]://[user:password@]host[:port][/database]</c>.</summary>
    /// <param name="issuer">A PEM file with the authority that signed Redis's certificate, if the system does not trust it.</param>
    public static ConfigurationOptions ParseRedis(string connection, string? password, string? issuer)
    {
        ConfigurationOptions options;
        try
        {
            options = connection.Split("://") is ["redis" or "rediss", _, ..]
                ? FromUrl(new Uri(connection))
                : ConfigurationOptions.Parse(connection);
            options.SetDefaultPorts();

            // Any item without "=" is taken for a host, and part of a password must not be printed as one.
            if (
                options.EndPoints.Count == 0
                || options.EndPoints.Any(endpoint =>
                    endpoint is DnsEndPoint named && Uri.CheckHostName(named.Host) == UriHostNameType.Unknown
                )
                || (
                    options.Password is not null
                    && options.EndPoints.Count > 1
                    && connection.Split(',').SkipWhile(item => !item.Contains('=')).Any(item => !item.Contains('='))
                )
            )
            {
                throw new FormatException();
            }
        }
        catch (Exception fault) when (fault is ArgumentException or FormatException or OverflowException)
        {
            throw new InputException(
                "the Redis connection is not understood: expected host:port[,password=...][,ssl=true] or a redis:// or rediss:// URL"
            );
        }

        options.Password = string.IsNullOrEmpty(password) ? options.Password : password;
        if (issuer is not null)
        {
            options.Ssl = true;
            options.TrustIssuer(MutualTls.Read(issuer, text => X509Certificate2.CreateFromPem(text)));
        }

        return options;
    }

    public ConfigurationOptions RedisOptions()
    {
        ConfigurationOptions options = redis.Clone();
        (options.AbortOnConnectFail, options.ConnectRetry, options.ConnectTimeout, options.KeepAlive) = (true, 1, 3000, 5);
        options.ReconnectRetryPolicy = new LinearRetry(1000);
        options.IncludeDetailInExceptions = false;
        return options;
    }

    private static ConfigurationOptions FromUrl(Uri url)
    {
        string[] login = [.. url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString)];
        return new()
        {
            EndPoints = { { url.IdnHost, url.Port < 0 ? 6379 : url.Port } },
            Ssl = url.Scheme == "rediss",
            User = login is [{ Length: > 0 } user, _] ? user : null,
            Password = login[^1].Length > 0 ? login[^1] : null,
            DefaultDatabase = url.AbsolutePath.Trim('/') is { Length: > 0 } database
                ? int.Parse(database, CultureInfo.InvariantCulture)
                : null,
        };
    }
}
