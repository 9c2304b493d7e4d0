#include "app/render/set-shadow.h"

struct ThrSetShadow {
    ThrSetShadowKey key; /* of the last picture */
    gboolean is_kept;
    GLuint texture, framebuffer, empty_array;
};

ThrSetShadow *thr_set_shadow_new(void)
{
    ThrSetShadow *shadow = g_new0(ThrSetShadow, 1);
    glGenTextures(1, &shadow->texture);
    glGenFramebuffers(1, &shadow->framebuffer);
    glGenVertexArrays(1, &shadow->empty_array);
    return shadow;
}

void thr_set_shadow_free(ThrSetShadow *shadow)
{
    glDeleteTextures(1, &shadow->texture);
    glDeleteFramebuffers(1, &shadow->framebuffer);
    glDeleteVertexArrays(1, &shadow->empty_array);
    g_free(shadow);
}

static void keep(ThrSetShadow *shadow, const ThrSetPieces *pieces, ThrPrograms *programs,
                 guint features)
{
    GLint map;
    glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &map);
    glBindTexture(GL_TEXTURE_2D, shadow->texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT32F, shadow->key.size, shadow->key.size, 0,
                 GL_DEPTH_COMPONENT, GL_FLOAT, NULL);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glBindTexture(GL_TEXTURE_2D, 0);
    glBindFramebuffer(GL_FRAMEBUFFER, shadow->framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, shadow->texture, 0);
    glDrawBuffers(1, &(GLenum){GL_NONE});
    glReadBuffer(GL_NONE);
    glClear(GL_DEPTH_BUFFER_BIT);
    thr_set_pieces_draw(pieces, THR_SET_STILL, programs, features, shadow->key.above);
    glBindFramebuffer(GL_FRAMEBUFFER, map);
    shadow->is_kept = TRUE;
}

static gboolean is_same_key(const ThrSetShadowKey *a, const ThrSetShadowKey *b)
{
    gboolean same = a->set_serial == b->set_serial && a->size == b->size && a->cut == b->cut &&
                    a->above == b->above;
    for (int i = 0; i < 4; i++)
        same = same && glms_vec4_eqv(a->to_clip.col[i], b->to_clip.col[i]);
    return same;
}

/* A view that moves would pay for the copy and never use it, so it is made only the second time. */
void thr_set_shadow_draw(ThrSetShadow *shadow, const ThrSetShadowKey *key,
                         const ThrSetPieces *pieces, ThrPrograms *programs, guint features)
{
    if (!is_same_key(key, &shadow->key)) {
        shadow->key = *key;
        shadow->is_kept = FALSE;
        thr_set_pieces_draw(pieces, THR_SET_STILL, programs, features, key->above);
        return;
    }
    if (!shadow->is_kept)
        keep(shadow, pieces, programs, features);
    if (!thr_programs_use(programs, THR_PROGRAM_DEPTHS, THR_SHADER_DEPTH_ONLY))
        return;
    glBindTexture(GL_TEXTURE_2D, shadow->texture);
    glBindVertexArray(shadow->empty_array);
    glDrawArrays(GL_TRIANGLES, 0, 6);
}
