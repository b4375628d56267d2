using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>Opens what a FILE argument names, in which "-" is standard input.</summary>
public static class InputFile
{
    public const string StandardInput = "-";

    public static string NameOf(string path) => path == StandardInput ? "standard input" : path;

    public static Stream Open(string path, ReadOptions? options = null)
    {
        if (path == StandardInput)
        {
            return (options ?? ReadOptions.Default).OpenStandardInput();
        }

        if (Directory.Exists(path))
        {
            throw new BadInputException($"{path}: this is a folder. Name a file.");
        }

        try
        {
            // A recorder may still be writing it. With a buffer, closing a named pipe would wait for the read under way.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception failure) when (failure is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new BadInputException($"{path}: no such file. Check its name and folder.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Unreadable(path, failure);
        }
    }

    /// <summary>The files in a folder and below it, in the order of their paths, without hidden ones and links.</summary>
    public static string[] FilesIn(string folder)
    {
        var everywhere = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            IgnoreInaccessible = false,
            AttributesToSkip = FileAttributes.Hidden | FileAttributes.System | FileAttributes.ReparsePoint,
        };
        try
        {
            string[] files = [.. Directory.EnumerateFiles(folder, "*", everywhere).Take(InputLimits.FilesInFolder + 1)];
            return files.Length switch
            {
                0 => throw new BadInputException($"{folder}: the folder is empty. Check its name."),
                > InputLimits.FilesInFolder =>
                    throw new BadInputException($"{folder}: more than {InputLimits.FilesInFolder} files. Name a folder in it."),
                _ => [.. files.Order(StringComparer.Ordinal)],
            };
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Unreadable(folder, failure);
        }
    }

    public static string ReadAllText(string path)
    {
        using var input = TextInput.Open(path);
        return input.ReadAllText();
    }

    public static BadInputException Unreadable(string name, Exception failure) =>
        new($"{name}: cannot be read. {failure.Message}");
}
