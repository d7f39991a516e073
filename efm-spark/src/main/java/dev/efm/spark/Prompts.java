package dev.efm.spark;

import dev.efm.api.UserException;
import dev.efm.runtime.Model;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;

/** Given records on their way to an executor. They travel as bytes, since Spark cannot see the classes of --plugins. */
record Prompts(byte[] bytes) implements Serializable {
    static Prompts of(List<?> records) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(records.toArray());
        } catch (NotSerializableException e) {
            throw new UserException(
                    "on Spark, --given needs a modality whose samples are Serializable, and " + e.getMessage()
                            + " is not",
                    e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new Prompts(bytes.toByteArray());
    }

    <T> List<T> unpack(Model<T> model) throws IOException {
        ClassLoader plugin = model.modality().getClass().getClassLoader();
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes)) {
            @Override
            protected Class<?> resolveClass(ObjectStreamClass type) throws ClassNotFoundException {
                return Class.forName(type.getName(), false, plugin);
            }
        }) {
            return Arrays.stream((Object[]) in.readObject())
                    .map(model.modality().sampleType()::cast)
                    .toList();
        } catch (ClassNotFoundException e) {
            throw new UserException("an executor lacks the class " + e.getMessage() + "; add its jar to --jars", e);
        }
    }
}
