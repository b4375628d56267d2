using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Api;

/// <summary>
/// The stations that the agent has spoken for, and how the controller answered. The agent adds reports of its own only
/// for stations that the controller accepts, so that one bad report is refused once.
/// </summary>
internal sealed class StationRoster(TimeProvider time)
{
    // A silo leaves refusals out when too many wait, so an unknown station's entry may never be answered.
    private const int MostEntries = 2 * StationValidator.MostStations;

    private readonly Lock _lock = new();
    private readonly Dictionary<string, Entry> _entries = [];

    private enum Admission
    {
        Unanswered,
        Accepted,
        Refused,
    }

    public bool AwaitsAnswers => Where(entry => entry.Admission == Admission.Unanswered).Count > 0;

    public List<string> All => Where(_ => true);

    public List<string> Accepted => Where(entry => entry.Admission == Admission.Accepted);

    public List<string> NotRefused => Where(entry => entry.Admission != Admission.Refused);

    public List<string> SilentSince(long clockMs) =>
        Where(entry => entry.Admission == Admission.Accepted && entry.LastSentMs <= clockMs);

    public bool AllSettledAt(ulong pollId) =>
        Where(entry => entry.Admission == Admission.Accepted && entry.SettledPollId != pollId).Count == 0;

    public bool HaveAnswered(IEnumerable<string> asked, ulong pollId) =>
        !Where(entry => entry.Admission == Admission.Accepted && entry.AnsweredPollId != pollId).Intersect(asked).Any();

    public void NoteSent(IEnumerable<Report> reports)
    {
        lock (_lock)
        {
            long nowMs = time.MonotonicMs;
            foreach (Report report in reports.Where(report => report.Station.Length > 0))
            {
                if (_entries.Count >= MostEntries && !_entries.ContainsKey(report.Station))
                {
                    continue;
                }

                Entry entry = EntryOf(report.Station);
                entry.LastSentMs = nowMs;
                entry.UnrefusedReports++;
            }
        }
    }

    public void NoteDecision(string station)
    {
        lock (_lock)
        {
            Entry entry = EntryOf(station);
            entry.Admission = Admission.Accepted;
            entry.HadDecision = true;
        }
    }

    public void NoteProgress(Progress progress)
    {
        // Unasked, it stands in for a shared station's first decision, which may be long in coming.
        if (progress.ReportId == 0)
        {
            NoteDecision(progress.Station);
            return;
        }

        lock (_lock)
        {
            if (_entries.TryGetValue(progress.Station, out Entry? entry))
            {
                entry.AnsweredPollId = progress.ReportId;
                entry.SettledPollId = progress.Settled ? progress.ReportId : 0;
            }
        }
    }

    public void NoteRefusal(Refusal refusal)
    {
        lock (_lock)
        {
            if (!_entries.TryGetValue(refusal.Station, out Entry? entry))
            {
                return;
            }

            bool isOfStation = refusal.Code
                is RefusalCode.UnknownNetwork or RefusalCode.UnknownStation or RefusalCode.Replaced or RefusalCode.Forbidden;
            entry.UnrefusedReports -= refusal.Code == RefusalCode.UnknownNeighbour ? 0 : 1;

            // One report that got through brings a decision, which in a shared network may come well after the refusal.
            if (!entry.HadDecision && (isOfStation || entry.UnrefusedReports <= 0))
            {
                _entries.Remove(refusal.Station);
            }
            else if (isOfStation)
            {
                entry.Admission = Admission.Refused;
            }
        }
    }

    private Entry EntryOf(string station) =>
        _entries.TryGetValue(station, out Entry? entry) ? entry : _entries[station] = new Entry();

    private List<string> Where(Func<Entry, bool> matches)
    {
        lock (_lock)
        {
            return [.. _entries.Where(pair => matches(pair.Value)).Select(pair => pair.Key)];
        }
    }

    private sealed class Entry
    {
        public Admission Admission { get; set; }

        public bool HadDecision { get; set; }

        public long LastSentMs { get; set; }

        public long UnrefusedReports { get; set; }

        public ulong AnsweredPollId { get; set; }

        public ulong SettledPollId { get; set; }
    }
}
