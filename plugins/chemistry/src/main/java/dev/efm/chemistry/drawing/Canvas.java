package dev.efm.chemistry.drawing;

import dev.efm.api.UserException;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** What the pictures share. */
final class Canvas {
    private Canvas() {}

    /** Throws {@link UserException} if Java cannot draw text here, as in a slim container. */
    static void requireFonts() {
        try {
            new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB).createGraphics().getFontMetrics();
        } catch (RuntimeException | LinkageError | InternalError e) {
            throw new UserException(
                    "cannot draw, since Java finds no fonts; install fontconfig and a font such as DejaVu", e);
        }
    }

    static void writePng(BufferedImage image, OutputStream out) throws IOException {
        // ImageIO would otherwise buffer in a temporary file.
        try (ImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
            ImageIO.write(image, "png", stream);
        }
    }
}
