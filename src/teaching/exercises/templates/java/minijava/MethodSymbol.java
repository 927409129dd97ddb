import java.util.List;

/** A method: the class that declares it, its name, and the types that it takes and gives. */
public record MethodSymbol(ClassSymbol owner, String name, List<Type> parameters, Type result) {}
