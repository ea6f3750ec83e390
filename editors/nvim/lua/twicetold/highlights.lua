-- Draws the server's diagnostics: a bar in the margin beside each passage, and a tint on the words
-- that differ and on the copies of the selection.
--
-- This is a diagnostic handler, so `vim.diagnostic.enable(false)` hides the tints too.

local cursor = require("twicetold.cursor")

local M = {}

local HANDLER = "twicetold/highlights"

--- Each group's hue in a dark and a light theme, how much of it shows, and its look with 256 colours.
local TINTS = {
  TwicetoldSame = { dark = 0x6ea8ff, light = 0x2f6fde, share = 0.10, ctermbg = { 235, 255 } },
  TwicetoldDiffering = { dark = 0xf0b849, light = 0xe09a00, share = 0.11, ctermbg = { 236, 230 } },
  TwicetoldMatch = { dark = 0xb48cff, light = 0x8250df, share = 0.18, ctermbg = { 53, 189 } },
  TwicetoldWord = { dark = 0xf0b849, light = 0xf0a800, share = 0.38, ctermbg = { 94, 222 }, bold = true },
}

--- The bar of a passage that differs is wider, for those who see no hue.
local BARS = {
  TwicetoldSameSign = { text = "▏", dark = 0x6ea8ff, light = 0x2f6fde, ctermfg = 69 },
  TwicetoldDifferingSign = { text = "▍", dark = 0xf0b849, light = 0xc27c00, ctermfg = 172 },
}

---@param base integer
---@param hue integer
---@param share number
---@return integer
local function blend(base, hue, share)
  local colour = 0
  for _, unit in ipairs({ 0x10000, 0x100, 1 }) do
    local from, to = math.floor(base / unit) % 256, math.floor(hue / unit) % 256
    colour = colour + math.floor(from + (to - from) * share) * unit
  end
  return colour
end

--- No standard group is a faint background, so the tints are mixed from the colour scheme's own.
local function define_groups()
  local is_dark = vim.o.background == "dark"
  local base = vim.api.nvim_get_hl(0, { name = "Normal", link = false }).bg or (is_dark and 0x1c1c1c or 0xffffff)
  for name, tint in pairs(TINTS) do
    vim.api.nvim_set_hl(0, name .. "Default", {
      bg = blend(base, tint[vim.o.background], tint.share),
      ctermbg = tint.ctermbg[is_dark and 1 or 2],
      bold = tint.bold,
    })
    vim.api.nvim_set_hl(0, name, { link = name .. "Default", default = true })
  end
  for name, bar in pairs(BARS) do
    vim.api.nvim_set_hl(0, name .. "Default", { fg = bar[vim.o.background], ctermfg = bar.ctermfg })
    vim.api.nvim_set_hl(0, name, { link = name .. "Default", default = true })
  end
end

---@param diagnostics integer A diagnostic namespace.
---@return integer
local function marks_of(diagnostics)
  return vim.api.nvim_create_namespace("twicetold.highlights." .. diagnostics)
end

---@param namespace integer
---@param buffer integer
---@param diagnostics vim.Diagnostic[]
local function show(namespace, buffer, diagnostics)
  if not vim.api.nvim_buf_is_loaded(buffer) then
    -- A match in a closed file is drawn when that is opened.
    return
  end
  local function mark(range, group, rank)
    vim.api.nvim_buf_set_extmark(buffer, marks_of(namespace), range.start.line, range.start.character, {
      end_row = range["end"].line,
      end_col = range["end"].character,
      hl_group = group,
      priority = vim.hl.priorities.diagnostics + rank,
      strict = false,
    })
  end
  for _, diagnostic in ipairs(diagnostics) do
    local sent = diagnostic.user_data.lsp
    if sent.code == "selection-match" then
      mark(sent.range, "TwicetoldMatch", 2)
    else
      local bar = sent.data.differs and "TwicetoldDifferingSign" or "TwicetoldSameSign"
      vim.api.nvim_buf_set_extmark(buffer, marks_of(namespace), sent.range.start.line, 0, {
        end_row = sent.range["end"].line,
        sign_text = BARS[bar].text,
        sign_hl_group = bar,
        -- Below the signs of diagnostics and of version control.
        priority = sent.data.differs and 2 or 1,
        strict = false,
      })
    end
    for _, word in ipairs(sent.data.differingWords) do
      mark(word, "TwicetoldWord", 3)
    end
  end
end

---@param namespace integer
---@param buffer integer
local function hide(namespace, buffer)
  if vim.api.nvim_buf_is_loaded(buffer) then
    vim.api.nvim_buf_clear_namespace(buffer, marks_of(namespace), 0, -1)
    -- Neovim hides the old diagnostics before it shows new ones, so this hears of every change.
    cursor.refresh()
  end
end

---@param client vim.lsp.Client
function M.enable(client)
  local namespace = vim.lsp.diagnostic.get_namespace(client.id)
  vim.diagnostic.handlers[HANDLER] = { show = show, hide = hide }
  vim.diagnostic.config({
    [HANDLER] = true,
    -- A line under whole paragraphs would make them hard to read, so only warnings get one, or a sign.
    underline = { severity = { min = vim.diagnostic.severity.WARN } },
    signs = { severity = { min = vim.diagnostic.severity.WARN } },
    update_in_insert = true,
  }, namespace)

  define_groups()
  local group = vim.api.nvim_create_augroup("twicetold.highlights", {})
  vim.api.nvim_create_autocmd("ColorScheme", { group = group, callback = define_groups })
  vim.api.nvim_create_autocmd("OptionSet", { group = group, pattern = "background", callback = define_groups })
end

--- Draws what was published for a buffer before it was loaded.
---@param client vim.lsp.Client
---@param buffer integer
function M.catch_up(client, buffer)
  vim.diagnostic.show(vim.lsp.diagnostic.get_namespace(client.id), buffer)
end

return M
