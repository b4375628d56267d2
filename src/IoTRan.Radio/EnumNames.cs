using System.Text.Json;

namespace IoTRan.Radio;

/// <summary>The names that users know a method or another choice by: DegreeGreedy is "degree-greedy".</summary>
public static class EnumNames
{
    public static string ToName(this Enum value) =>
        JsonNamingPolicy.KebabCaseLower.ConvertName($"{value}").Replace("-plus-plus", "++");

    public static IEnumerable<string> Of<T>()
        where T : struct, Enum => Enum.GetValues<T>().Select(value => value.ToName());

    public static T Parse<T>(string name)
        where T : struct, Enum => Enum.GetValues<T>().Single(value => value.ToName() == name);
}
