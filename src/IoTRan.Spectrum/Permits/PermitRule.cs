namespace IoTRan.Spectrum.Permits;

/// <summary>
/// The rules that keep conflicting stations off one channel; docs/permits.md gives their reasons. The runner can waive one, to
/// show that its checker then fires. Nothing else does.
/// </summary>
public enum PermitRule
{
    None,

    /// <summary>An arbiter gives a channel to one holder at a time.</summary>
    OneHolder,

    /// <summary>A holder counts a permit from when it sent the request.</summary>
    CountFromSending,

    /// <summary>An arbiter ignores all but a holder's newest request.</summary>
    NewestRequest,

    /// <summary>A holder ignores a grant that it asked for before it last gave the channel back.</summary>
    NoGrantFromBefore,

    /// <summary>A channel is given back only once the radio has confirmed that it left, or its time is up.</summary>
    RadioLeavesFirst,

    /// <summary>A radio refuses a decision older than one that it has seen.</summary>
    NewestDecision,

    /// <summary>A decision's time is stated on the radio's own clock.</summary>
    RadioClock,

    /// <summary>An activation grants and extends nothing unless storage has lately confirmed its term.</summary>
    ConfirmedTerm,

    /// <summary>A restarted arbiter at first only renews.</summary>
    RenewOnlyAfterRestart,

    /// <summary>A restarted holder cannot give back what its earlier term was granted.</summary>
    EarlierTermStands,

    /// <summary>A replaced agent's channels stay reserved until it confirms or they expire.</summary>
    ReplacedAgentStands,

    /// <summary>New neighbour lists take effect only once the radios keep to both the old and the new ones.</summary>
    BothNeighbourLists,

    /// <summary>On a store that is new or may have gone back in time, every station starts as after a crash.</summary>
    WaitAfterLostHistory,

    /// <summary>Without storage, a term is confirmed only by the word of every silo that can take terms.</summary>
    EverySiloVouches,

    /// <summary>A silo takes no term until the silos that do not know of it can no longer vouch.</summary>
    MemberAdmits,
}
