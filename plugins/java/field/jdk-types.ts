export const PRIMITIVES = ['boolean', 'byte', 'char', 'short', 'int', 'long', 'float', 'double'];

const BY_PACKAGE = {
  'java.lang': `Appendable AutoCloseable Boolean Byte CharSequence Character Class ClassLoader Comparable Double Enum Error
    Exception Float Integer Iterable Long Math Number Object Process Runnable Runtime RuntimeException Short String
    StringBuffer StringBuilder System Thread ThreadLocal Throwable Void`,
  'java.io':
    'BufferedReader Closeable File InputStream OutputStream PrintStream PrintWriter Reader Serializable Writer',
  'java.math': 'BigDecimal BigInteger',
  'java.net': 'InetAddress Socket URI URL',
  'java.nio': 'ByteBuffer',
  'java.nio.charset': 'Charset StandardCharsets',
  'java.nio.file': 'Path Paths',
  'java.time': 'Clock Duration Instant LocalDate LocalDateTime LocalTime OffsetDateTime Period ZoneId ZonedDateTime',
  'java.util': `ArrayDeque ArrayList Arrays BitSet Calendar Collection Collections Comparator Date Deque EnumMap EnumSet
    HashMap HashSet Hashtable Iterator LinkedHashMap LinkedHashSet LinkedList List Locale Map Optional PriorityQueue
    Properties Queue Random Set SortedMap SortedSet TreeMap TreeSet UUID Vector`,
  'java.util.concurrent': `BlockingQueue Callable CompletableFuture ConcurrentHashMap ConcurrentMap CountDownLatch Executor
    ExecutorService Future TimeUnit`,
  'java.util.concurrent.atomic': 'AtomicBoolean AtomicInteger AtomicLong AtomicReference',
  'java.util.concurrent.locks': 'Lock ReentrantLock',
  'java.util.function': 'BiConsumer BiFunction Consumer Function Predicate Supplier',
  'java.util.regex': 'Pattern',
  'java.util.stream': 'Stream',
};

/** The package of each type of the JDK that fields often have. No JDK is needed on the host. */
export const JDK_PACKAGES = new Map(
  Object.entries(BY_PACKAGE).flatMap(([packageName, names]) =>
    names.split(/\s+/).map((name) => [name, packageName] as const),
  ),
);

export const JDK_TYPES = [...JDK_PACKAGES].map(([name, packageName]) => `${packageName}.${name}`);
