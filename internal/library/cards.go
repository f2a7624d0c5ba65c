package library

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"forge-studio/internal/textfile"
	"forge-studio/internal/workflow/palette"
)

// Cards reads the palette. A later card replaces an earlier one of its id, and faults says why any
// file was left out.
func (l Library) Cards() (cards []palette.Card, faults []error) {
	for _, f := range l.files("palette", l.Folders.Palette, "palette") {
		text, err := f.read()
		if err != nil {
			faults = append(faults, err)
			continue
		}
		card, problems := palette.Parse(f.path, text)
		if card == nil {
			faults = append(faults, problems.Err())
			continue
		}
		if card.Source = string(f.source); f.source != Bundled {
			card.Path = f.path
		}
		cards = append(slices.DeleteFunc(cards, func(other palette.Card) bool { return other.ID == card.ID }), *card)
	}
	return cards, faults
}

func (l Library) card(id string) (palette.Card, bool) {
	cards, _ := l.Cards()
	if i := slices.IndexFunc(cards, func(card palette.Card) bool { return card.ID == id }); i >= 0 {
		return cards[i], true
	}
	return palette.Card{}, false
}

// SaveCard adds a card to the user's palette.
func (l Library) SaveCard(text string) error {
	card, problems := palette.Parse("card", textfile.Text{Content: text})
	if card == nil {
		return problems.Err()
	}
	if _, taken := l.card(card.ID); taken {
		return fmt.Errorf("the palette already has a card with the id %q; choose another name, or delete that card", card.ID)
	}
	return save(filepath.Join(l.Folders.Palette, card.ID+".yaml"), []byte(text))
}

// DeleteCard removes a user's card.
func (l Library) DeleteCard(id string) error {
	card, found := l.card(id)
	if !found || card.Source != string(User) {
		return fmt.Errorf("%q is not one of your own cards", id)
	}
	return os.Remove(card.Path)
}
