using System.Collections.Concurrent;
using System.Reflection;
using IoTRan.Tests.EndToEnd;
using Xunit.Abstractions;
using Xunit.Sdk;

[assembly: TestFramework("IoTRan.Tests.Support.OverlappingFramework", "IoTRan.Tests")]
[assembly: CollectionBehavior("IoTRan.Tests.Support.OverlappingFramework+CollectionPerClass", "IoTRan.Tests")]

namespace IoTRan.Tests.Support;

/// <summary>
/// xunit has one limit on the classes that run at once. Here those that mostly wait have a higher limit of their own,
/// and those that compute use the processor meanwhile.
/// </summary>
public sealed class OverlappingFramework(IMessageSink messageSink) : XunitTestFramework(messageSink)
{
    protected override ITestFrameworkExecutor CreateExecutor(AssemblyName assemblyName) =>
        new Executor(assemblyName, SourceInformationProvider, DiagnosticMessageSink);

    /// <summary>Keeps a class's collection attribute as the first word of a collection of its own.</summary>
    public sealed class CollectionPerClass(ITestAssembly assembly, IMessageSink diagnostics)
        : IXunitTestCollectionFactory
    {
        private readonly CollectionPerClassTestCollectionFactory _named = new(assembly, diagnostics);

        public string DisplayName => "collection-per-class";

        public ITestCollection Get(ITypeInfo testClass) =>
            new TestCollection(assembly, null, $"{_named.Get(testClass).DisplayName} ({testClass.Name})");
    }

    private sealed class Executor(AssemblyName name, ISourceInformationProvider sources, IMessageSink diagnostics)
        : XunitTestFrameworkExecutor(name, sources, diagnostics)
    {
        protected override async void RunTestCases(
            IEnumerable<IXunitTestCase> testCases, IMessageSink executionMessageSink,
            ITestFrameworkExecutionOptions executionOptions)
        {
            using var runner =
                new Runner(TestAssembly, testCases, DiagnosticMessageSink, executionMessageSink, executionOptions);
            await runner.RunAsync();
        }
    }

    private sealed class Runner(
        ITestAssembly assembly, IEnumerable<IXunitTestCase> cases, IMessageSink diagnostics, IMessageSink results,
        ITestFrameworkExecutionOptions options)
        : XunitTestAssemblyRunner(assembly, cases, diagnostics, results, options)
    {
        private static readonly int Cores = Math.Clamp(Environment.ProcessorCount, 2, 8);

        protected override async Task<RunSummary> RunTestCollectionsAsync(
            IMessageBus messageBus, CancellationTokenSource cancellationTokenSource)
        {
            ILookup<string, IXunitTestCase[]> classes = TestCases
                .GroupBy(test => test.TestMethod.TestClass.Class.Name, (_, tests) => tests.ToArray())
                .OrderByDescending(tests => tests.Length)
                .ToLookup(tests => CollectionOf(tests).DisplayName.Split(' ')[0]);
            ConcurrentQueue<IXunitTestCase[]> waiting = new([.. classes[LiveTests.Long], .. classes[LiveTests.Name]]);
            ConcurrentQueue<IXunitTestCase[]> computing =
                new(classes.Where(kind => kind.Key is not (LiveTests.Long or LiveTests.Name)).SelectMany(kind => kind));
            ConcurrentBag<RunSummary> summaries = [];

            Task[] Start(int lanes, ConcurrentQueue<IXunitTestCase[]> queue) =>
            [
                .. Enumerable.Range(0, lanes).Select(_ => Task.Run(async () =>
                {
                    while (!cancellationTokenSource.IsCancellationRequested && queue.TryDequeue(out var tests))
                    {
                        summaries.Add(await new XunitTestCollectionRunner(
                            CollectionOf(tests), tests, DiagnosticMessageSink, messageBus, TestCaseOrderer,
                            new ExceptionAggregator(Aggregator), cancellationTokenSource).RunAsync());
                    }
                })),
            ];

            // One core is left to the silos until the last class that waits has begun.
            Task[] live = Start((2 * Cores) + 1, waiting);
            Task[] first = Start(Cores - 1, computing);
            await Task.WhenAny(live);
            Task[] last = Start(1, computing);
            await Task.WhenAll(live);
            CommonSilo.Stop();
            await Task.WhenAll([.. first, .. last]);

            var total = new RunSummary();
            summaries.ToList().ForEach(total.Aggregate);
            return total;
        }

        private static ITestCollection CollectionOf(IXunitTestCase[] tests) =>
            tests[0].TestMethod.TestClass.TestCollection;
    }
}
