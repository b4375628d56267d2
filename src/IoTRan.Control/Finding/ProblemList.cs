using IoTRan.Api.V1;
using IoTRan.Control.Networks;

namespace IoTRan.Control.Finding;

/// <summary>The gravest first.</summary>
public enum ProblemKind
{
    Fault,
    Overloaded,
    OutOfReach,
    NotDecoded,
    Late,
    ShortOfChannels,
    Silent,
    Unconfirmed,
}

/// <summary>What has a problem, or was found by a search.</summary>
public enum Subject
{
    Network,
    Station,
    Aggregator,
    Server,
    Channel,
    Class,
    Device,
}

/// <summary>Counts all of a network's problems, and names the first of each kind.</summary>
public sealed class ProblemList
{
    public const int MostOfAKind = 100;

    private static readonly string[] Kinds = Array.ConvertAll(Enum.GetValues<ProblemKind>(), kind => kind.ApiName());

    private readonly List<Problem> _named = [];
    private readonly Dictionary<string, uint> _counts = [];

    /// <param name="station">Empty if the faults are the whole network's.</param>
    /// <param name="faults">In sentences.</param>
    public static ProblemList OfFaults(string station, params string[] faults)
    {
        var problems = new ProblemList();
        Subject subject = station.Length == 0 ? Subject.Network : Subject.Station;
        problems.Add(ProblemKind.Fault, faults, fault => (subject, station, fault));
        return problems;
    }

    /// <summary>Only those that will be named are put into words.</summary>
    public void Add<T>(
        ProblemKind kind, IReadOnlyCollection<T> cases, Func<T, (Subject Subject, string Id, string Detail)> describe)
    {
        Count(kind, cases.Count);
        foreach ((Subject subject, string id, string detail) in cases.Take(MostOfAKind).Select(describe))
        {
            _named.Add(new Problem { Kind = Kinds[(int)kind], Subject = subject.ApiName(), Id = id, Detail = detail });
        }
    }

    public void Add(ListProblemsResponse part)
    {
        _named.AddRange(part.Problems);
        foreach ((string kind, uint count) in part.Counts)
        {
            _counts[kind] = _counts.GetValueOrDefault(kind) + count;
        }
    }

    /// <summary>For problems that are not named.</summary>
    public void Count(ProblemKind kind, int count) =>
        _counts[Kinds[(int)kind]] = _counts.GetValueOrDefault(Kinds[(int)kind]) + (uint)count;

    public ListProblemsResponse ToResponse()
    {
        var response = new ListProblemsResponse();
        foreach (string kind in Kinds.Where(kind => _counts.GetValueOrDefault(kind) > 0))
        {
            response.Counts[kind] = _counts[kind];
            response.Problems.AddRange(_named.Where(problem => problem.Kind == kind).Take(MostOfAKind));
        }

        return response;
    }
}
